using FastTrr.Systems.Jump;

namespace FastTrr;

// How a study of a jump network is built and read.
public sealed partial class Study
{
    /// <summary>Builds a study. The energy under the drive is U − εh(t)V, so positive εh favours large V.</summary>
    /// <param name="network">The system in equilibrium.</param>
    /// <param name="potential">V, in the order of the network's states.</param>
    /// <param name="protocol">h(t).</param>
    /// <param name="observables">What is observed. With none, V is observed under the name <c>potential</c>.</param>
    /// <param name="settings">What to estimate.</param>
    /// <exception cref="InputException">A part is out of range or does not fit the others.</exception>
    public Study(
        Network network,
        IEnumerable<double> potential,
        Protocol protocol,
        IEnumerable<Observable> observables,
        RunSettings settings)
        : this(new JumpSystem(network, potential, observables), protocol, settings)
    {
    }

    /// <summary>The network in equilibrium.</summary>
    /// <exception cref="InvalidOperationException">The study is of another kind of system.</exception>
    public Network Network => JumpSystem.Of(this).Network;

    /// <summary>V, in the order of the network's states.</summary>
    /// <exception cref="InvalidOperationException">The study is of another kind of system.</exception>
    public IReadOnlyList<double> Potential => JumpSystem.Of(this).Potential;

    /// <summary>What is observed, in the order of the network's states.</summary>
    /// <exception cref="InvalidOperationException">The study is of another kind of system.</exception>
    public IReadOnlyList<Observable> Observables => JumpSystem.Of(this).Observed;
}
