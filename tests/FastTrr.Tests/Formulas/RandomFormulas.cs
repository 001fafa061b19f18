namespace FastTrr.Tests.Formulas;

/// <summary>Random formulas in t that use every operator and function.</summary>
internal sealed class RandomFormulas(Random random)
{
    private static readonly string[] Leaves = ["1", "2", "0.5", "3", "pi", "t"];
    private static readonly string[] Operators = ["+", "-", "*", "/", "^"];
    private static readonly string[] FunctionsOfTwo = ["mod", "min", "max"];
    private static readonly string[] FunctionsOfOne =
        ["sin", "cos", "exp", "log", "sqrt", "tanh", "abs", "sign", "floor", "step", "-"];

    /// <summary>A formula whose operations are nested at most this deep.</summary>
    public string Next(int depth)
    {
        const int LeafKinds = 2;
        const int AllKinds = 6;
        string Operand() => Next(depth - 1);

        return random.Next(depth == 0 ? LeafKinds : AllKinds) switch
        {
            0 => "t",
            1 => OneOf(Leaves),
            2 or 3 => $"({Operand()} {OneOf(Operators)} {Operand()})",
            4 => $"{OneOf(FunctionsOfOne)}({Operand()})",
            _ => $"{OneOf(FunctionsOfTwo)}({Operand()}, {Operand()})",
        };
    }

    private string OneOf(string[] choices) => choices[random.Next(choices.Length)];
}
