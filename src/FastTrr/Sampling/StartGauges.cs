namespace FastTrr.Sampling;

/// <summary>The first of a kind's gauges: <see cref="StartMemory"/>, and then <see cref="UndrivenDrift"/>.</summary>
internal readonly record struct StartGauges(int Watched, int Observables)
{
    public Range Memory => 0..StartMemory.CountGauges(Watched);

    public Range Drift => Memory.End..(Memory.End.Value + Observables);

    public int Count => Drift.End.Value;
}
