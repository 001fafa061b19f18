namespace FastTrr.Estimation;

/// <summary>Names one response: an observable and a recipe, each by its index in the plan.</summary>
internal readonly record struct CurveKey(int Observable, int Recipe);
