namespace FastTrr.Exact;

/// <summary>χₙ over the output times, for every observable and order.</summary>
/// <param name="curves">By observable and n.</param>
internal sealed class ResponseCurves(double[,][] curves)
{
    /// <summary>The curve of an observable at an order from 1.</summary>
    public double[] this[int observable, int order] => curves[observable, order];
}
