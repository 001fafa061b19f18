using System.Diagnostics;
using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Formulas.Indexed;

/// <summary>Turns the term of one sum into entries. Whatever holds no variable is worked out here and now.</summary>
internal sealed class TermBuilder(SumBuilder sums, IndexTable indices)
{
    /// <summary>An index this close to a whole number is one, as n/3*3 is.</summary>
    private const double Rounding = 1e-9;

    private readonly List<Entry> entries = [];
    private readonly Dictionary<string, Entry> innerSums = [];

    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>What a piece of the term comes to. It is not yet among the entries.</summary>
    public Entry Build(Syntax syntax) => syntax switch
    {
        Syntax.Number number => new Entry.Numbers([number.Value]),
        Syntax.Name name => Named(name),
        Syntax.Call call => Apply(call.Operation, Build(call.Argument)),
        Syntax.Chain chain => chain.Links.Aggregate(
            Build(chain.First), (left, link) => Apply(link.Operation, left, Build(link.Operand))),
        Syntax.Sum sum => InnerSum(sum),
        _ => throw new UnreachableException(),
    };

    /// <summary>The position of an entry, which is added unless the same is there already.</summary>
    public int Keep(Entry entry)
    {
        int known = entries.FindIndex(other => AreSame(entry, other));
        if (known >= 0)
        {
            return known;
        }

        entries.Add(entry);
        return entries.Count - 1;
    }

    /// <summary>The value of an index, or of the end of a range, in each term.</summary>
    public double[] WholeNumbers(Syntax syntax)
    {
        if (Build(syntax) is not Entry.Numbers numbers)
        {
            throw sums.Fault("an index or the end of a range may use only parameters and other indices");
        }

        double[] whole = new double[indices.Terms];
        for (int term = 0; term < whole.Length; term++)
        {
            whole[term] = Math.Round(numbers.At(term));
            if (!double.IsFinite(whole[term]) || Math.Abs(numbers.At(term) - whole[term]) > Rounding)
            {
                throw sums.Fault(Invariant($"an index must be a whole number, but is {numbers.At(term)}{At(term)}"));
            }
        }

        return whole;
    }

    private static bool AreSame(Entry first, Entry second) => (first, second) switch
    {
        (Entry.Numbers a, Entry.Numbers b) => a.Values.SequenceEqual(b.Values),
        (Entry.Variable a, Entry.Variable b) => a.Array == b.Array && a.Elements.SequenceEqual(b.Elements),
        _ => first == second,
    };

    private Entry Apply(Operation operation, Entry argument) => Apply(operation, argument, argument);

    private Entry Apply(Operation operation, Entry left, Entry right)
    {
        if (left is not Entry.Numbers x || right is not Entry.Numbers y)
        {
            return new Entry.Applied(operation, Keep(left), Keep(right));
        }

        var instruction = new Instruction(operation);
        double[] values = new double[Math.Max(x.Values.Length, y.Values.Length)];
        for (int term = 0; term < values.Length; term++)
        {
            values[term] = instruction.Apply(x.At(term), y.At(term));
        }

        return new Entry.Numbers(values);
    }

    private Entry InnerSum(Syntax.Sum sum)
    {
        if (!innerSums.TryGetValue(sum.Text, out var total))
        {
            total = sums.AddInner(sum, indices);
            innerSums[sum.Text] = total;
        }

        return total;
    }

    /// <summary>An index hides a parameter or a variable of the same name.</summary>
    private Entry Named(Syntax.Name name)
    {
        double[]? values = indices.Find(name.Text);
        if (values is null && sums.Scope.Parameters.Find(name.Text) is double parameter)
        {
            values = [parameter];
        }

        if (values is null)
        {
            return Element(name);
        }

        if (name.Indices.Length > 0)
        {
            throw sums.Fault($"{Spelling.Quote(name.Text)} is a number, and has no index");
        }

        return new Entry.Numbers(values);
    }

    private Entry.Variable Element(Syntax.Name name)
    {
        int position = sums.FindVariable(name.Text);
        var array = sums.Scope.Variables[position];
        double[][] indexValues = [.. name.Indices.Select(WholeNumbers)];
        double[] ofTerm = new double[indexValues.Length];
        int[] elements = new int[indices.Terms];
        for (int term = 0; term < elements.Length; term++)
        {
            for (int axis = 0; axis < ofTerm.Length; axis++)
            {
                ofTerm[axis] = indexValues[axis][term];
            }

            elements[term] = array.Locate(ofTerm) ?? throw NoSuchElement(array, ofTerm, term);
        }

        return new Entry.Variable(position, elements);
    }

    private InputException NoSuchElement(VariableArray array, double[] given, int term)
    {
        if (given.Length == 0)
        {
            return sums.Fault($"{array.Name} needs an index; {array.Extent}");
        }

        string list = string.Join(", ", given.Select(index => Invariant($"{index}")));
        return sums.Fault($"{array.Name}[{list}] is out of range{At(term)}; {array.Extent}");
    }

    private string At(int term) => indices == IndexTable.Single ? "" : $" at {indices.Describe(term)}";
}
