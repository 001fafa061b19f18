namespace FastTrr.Running;

/// <summary>Passes a run's progress on. Unlike <see cref="Progress{T}"/>, it does so at once and in order.</summary>
internal sealed class ProgressRelay(Action<long> report) : IProgress<long>
{
    public void Report(long value) => report(value);
}
