using FastTrr.Results;
using FastTrr.Settings;

namespace FastTrr;

/// <summary>Responses with their error bars, from a run, a merge, recorded data or the exact solver.</summary>
public sealed class Result
{
    internal Result(IReadOnlyList<double> times, IReadOnlyList<Response> responses, IReadOnlyList<Moment> moments)
    {
        Times = times;
        Responses = responses;
        Moments = moments;
    }

    /// <summary>The output times.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>One curve for each observable, estimator and order.</summary>
    public IReadOnlyList<Response> Responses { get; }

    /// <summary>One curve for each observable, setup and power of S′.</summary>
    public IReadOnlyList<Moment> Moments { get; }

    /// <summary>Whether samples are missing, because a run was interrupted or this is not all of its shards.</summary>
    public bool IsPartial { get; internal init; }

    /// <summary>
    /// Reasons to doubt the numbers, such as a bias that outweighs the error bars, each with what to change.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// Remarks that cast no doubt: what would give more, and for recorded data which setups were used and what
    /// could not be tested.
    /// </summary>
    public IReadOnlyList<string> Advice { get; internal init; } = [];

    /// <summary>The study that was run or solved, if any.</summary>
    internal Study? Study { get; init; }

    /// <summary>The study or experiment as TOML, where it is known without <see cref="Study"/>.</summary>
    internal string? Description { get; init; }

    /// <summary>The study's, unless they were read with the data.</summary>
    internal Units Units
    {
        get => field ?? Study?.Units ?? Units.None;
        set;
    }

    /// <summary>What a merge or a resumed run goes on from.</summary>
    internal RunState? State { get; init; }

    /// <summary>Why exact or expected values are missing.</summary>
    internal string? WhyNotExact { get; init; }

    /// <summary>One of the <see cref="Responses"/>.</summary>
    /// <exception cref="KeyNotFoundException">The result has no such curve.</exception>
    public Response GetResponse(string observable, Estimator estimator, int order)
    {
        foreach (var response in Responses)
        {
            if (response.Observable == observable && response.Estimator == estimator && response.Order == order)
            {
                return response;
            }
        }

        throw new KeyNotFoundException($"The result has no {estimator} response of order {order} for '{observable}'.");
    }
}
