using FastTrr.Systems.Spins;

namespace FastTrr;

// How a study of a spin system is built.
public sealed partial class Study
{
    /// <summary>Builds a study of Ising spins, and finds their equilibrium, which may take some seconds.</summary>
    /// <param name="model">The system, its perturbation and its observables.</param>
    /// <param name="protocol">h(t).</param>
    /// <param name="settings">What to estimate.</param>
    /// <exception cref="InputException">A bond or a formula is not valid.</exception>
    public Study(SpinModel model, Protocol protocol, RunSettings settings)
        : this(new SpinSystem(model), protocol, settings)
    {
    }
}
