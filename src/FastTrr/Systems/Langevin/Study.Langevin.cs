using FastTrr.Systems.Langevin;

namespace FastTrr;

// How a study of a Langevin system is built.
public sealed partial class Study
{
    /// <summary>Builds a study of a Langevin system, and finds its equilibrium, which may take some seconds.</summary>
    /// <param name="model">The system, its perturbation and its observables.</param>
    /// <param name="protocol">h(t).</param>
    /// <param name="settings">What to estimate.</param>
    /// <exception cref="InputException">A formula is not valid, or the energy has no equilibrium.</exception>
    public Study(LangevinModel model, Protocol protocol, RunSettings settings)
        : this(new LangevinSystem(model), protocol, settings)
    {
    }
}
