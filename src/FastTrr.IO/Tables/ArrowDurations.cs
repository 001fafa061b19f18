using System.Buffers.Binary;
using System.Text;

namespace FastTrr.IO.Tables;

/// <summary>
/// Parquet has no type for durations. pandas, Polars and R store plain integers, and their unit in a copy of the
/// Arrow schema, which is a FlatBuffer. This follows the few offsets in it that lead to the units.
/// </summary>
internal sealed class ArrowDurations
{
    // The positions of members in Arrow's tables Message, Schema, Field and Duration.
    private const int MessageHeader = 2;
    private const int SchemaFields = 1;
    private const int FieldName = 0;
    private const int FieldTypeCode = 2;
    private const int FieldType = 3;
    private const int DurationUnit = 0;

    private const byte DurationCode = 18;

    /// <summary>The message begins with its length, and since Arrow 0.15 with this before that.</summary>
    private const int Continuation = -1;

    private static readonly Ticks[] Units = [Ticks.Seconds, Ticks.Milliseconds, Ticks.Microseconds, Ticks.Nanoseconds];

    private readonly byte[] bytes;

    private ArrowDurations(byte[] bytes) => this.bytes = bytes;

    /// <summary>The columns that hold durations, by name. None if the schema is absent or cannot be followed.</summary>
    public static Dictionary<string, Ticks> In(IReadOnlyDictionary<string, string> metadata)
    {
        try
        {
            string? schema = metadata.GetValueOrDefault("ARROW:schema");
            return schema is null ? [] : new ArrowDurations(Convert.FromBase64String(schema)).Read();
        }
        catch (Exception fault) when (fault is FormatException or ArgumentException or IndexOutOfRangeException)
        {
            return [];
        }
    }

    private Dictionary<string, Ticks> Read()
    {
        int message = Follow(Int32At(0) == Continuation ? 2 * sizeof(int) : sizeof(int));
        int schema = Follow(Member(message, MessageHeader));
        int list = Follow(Member(schema, SchemaFields));
        Dictionary<string, Ticks> durations = [];
        for (int i = 1; i <= Int32At(list); i++)
        {
            int field = Follow(list + i * sizeof(int));
            if (bytes[Member(field, FieldTypeCode)] != DurationCode)
            {
                continue;
            }

            int name = Follow(Member(field, FieldName));
            int unit = Member(Follow(Member(field, FieldType)), DurationUnit);
            string column = Encoding.UTF8.GetString(bytes, name + sizeof(int), Int32At(name));
            durations[column] = unit < 0 ? Ticks.Milliseconds : Units[UInt16At(unit)];
        }

        return durations;
    }

    /// <summary>Where a member of a table lies, or −1 if it has its default.</summary>
    private int Member(int table, int position)
    {
        // A table's directory holds its own size, the table's size, and then an offset for each member.
        int directory = table - Int32At(table);
        int entry = (2 + position) * sizeof(ushort);
        int offset = entry < UInt16At(directory) ? UInt16At(directory + entry) : 0;
        return offset == 0 ? -1 : table + offset;
    }

    private int Follow(int at) => at + Int32At(at);

    private int Int32At(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

    private int UInt16At(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));
}
