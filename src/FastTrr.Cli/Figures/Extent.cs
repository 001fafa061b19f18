namespace FastTrr.Cli.Figures;

/// <summary>The values that data cover along one axis.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public double Width => High - Low;
}
