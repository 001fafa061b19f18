namespace FastTrr.Recorded;

/// <summary>One recorded time of one trajectory.</summary>
internal ref struct Row
{
    /// <summary>The file, and the line in it, for messages.</summary>
    public Place Place;
    public double Epsilon;
    public long Trajectory;
    public double Time;
    public double Potential;

    /// <summary>h, if it was recorded.</summary>
    public double Drive;
    public ReadOnlySpan<double> Observables;
}

/// <summary>Where a row came from. Whoever reads the rows turns this into words.</summary>
internal readonly record struct Place(int File, long Line);

/// <summary>Takes recorded rows one at a time and sums them.</summary>
internal interface IRowSink
{
    /// <summary>False if the rows must be read again, by a sink that remembers every trajectory.</summary>
    bool Add(in Row row);

    /// <summary>Checks what only shows at the end, and returns the output times.</summary>
    double[] Finish(List<string> warnings);
}
