using System.Collections.Immutable;
using FastTrr.Input;
using FastTrr.IO.Studies.Jump;
using FastTrr.IO.Studies.Langevin;
using FastTrr.IO.Studies.Spins;
using FastTrr.IO.Toml;
using FastTrr.Systems;

namespace FastTrr.IO.Studies;

/// <summary>The kinds of system that a study file can name.</summary>
internal static class Kinds
{
    /// <summary>One line for each kind. The first is the default.</summary>
    private static ImmutableArray<IKindFormat> formats =
    [
        new JumpFormat(),
        new LangevinFormat(),
        new SpinFormat(),
    ];

    /// <summary>Adds a kind that is defined outside the library.</summary>
    public static void Register(IKindFormat format) => ImmutableInterlocked.Update(ref formats, all => all.Add(format));

    /// <summary>The kind that a <c>[system]</c> table names.</summary>
    public static IKindFormat Named(Node system)
    {
        var table = system.AsSection();
        int position = Spelling.IndexOf(table.Keys, "kind");
        if (position < 0)
        {
            return formats[0];
        }

        var kind = table.GetAt(position).Value;
        string word = kind.AsText();
        string[] known = [.. formats.Select(format => format.Kind)];
        int index = Spelling.IndexOf(known, word.Trim());
        if (index < 0)
        {
            throw kind.Fault($"unknown value {Spelling.Quote(word)}{Spelling.Hint(word, known)}");
        }

        return formats[index];
    }

    public static IKindFormat Of(ISystem system) => formats.First(format => format.Describes(system));
}
