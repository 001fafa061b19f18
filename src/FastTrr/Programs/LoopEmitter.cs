using System.Reflection.Emit;
using FastTrr.Simd;

namespace FastTrr.Programs;

/// <summary>
/// Compiles a loop to a method of this shape:
/// <code>
/// for each pass:
///     read the pass's record: the rows and numbers that differ from pass to pass
///     for each vector of lanes:
///         compute the nodes, and make the stores
/// </code>
/// </summary>
internal sealed unsafe class LoopEmitter
{
    /// <summary>The arguments are the table of records, then the banks, and then the bytes of a row.</summary>
    private const int FirstBankArgument = 1;
    private const int RowBytesArgument = 5;

    /// <summary>
    /// A longer chain of operations is cut by a local, which bounds the recursion here and in the JIT.
    /// </summary>
    private const int DeepestExpression = 32;

    private readonly Loop loop;
    private readonly int vectorBytes;
    private readonly int lanes;
    private readonly DynamicMethod method;
    private readonly ILGenerator il;
    private readonly VectorInstructions vectors;
    private readonly LocalBuilder record;
    private readonly LocalBuilder laneOffset;

    /// <summary>For each field of a record, its value in every pass.</summary>
    private readonly List<int[]> fields = [];

    private LoopEmitter(Loop loop, int width, int lanes)
    {
        Type floats = typeof(float*);
        Type[] parameters = [typeof(RecordTable), floats, floats, floats, floats, typeof(nint)];
        this.loop = loop;
        this.lanes = lanes;
        vectorBytes = width / 8;
        method = new DynamicMethod("Loop", null, parameters, typeof(LoopEmitter).Module, skipVisibility: true);
        il = method.GetILGenerator();
        vectors = new VectorInstructions(il, width);
        record = il.DeclareLocal(typeof(int*));
        laneOffset = il.DeclareLocal(typeof(nint));
    }

    /// <summary>Emits the code that puts a value or an address on the stack.</summary>
    private delegate void Push();

    public static CompiledLoop Compile(Loop loop, int width, int lanes) =>
        new LoopEmitter(loop, width, lanes).Compile();

    private CompiledLoop Compile()
    {
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldfld, typeof(RecordTable).GetField(nameof(RecordTable.First))!);
        il.Emit(OpCodes.Stloc, record);

        Label nextPass = MarkLabel();
        EmitPass();
        if (loop.Passes > 1)
        {
            // A record has a spare field, so that it is never empty and its address can count the passes.
            fields.Add(new int[loop.Passes]);
            Advance(record, fields.Count * sizeof(int));
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldfld, typeof(RecordTable).GetField(nameof(RecordTable.End))!);
            il.Emit(OpCodes.Blt_Un, nextPass);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<CompiledLoop>(new RecordTable(fields, loop.Passes));
    }

    private void EmitPass()
    {
        var nodes = loop.Graph.Nodes;
        bool[] needed = loop.Graph.NeededFor(loop.Stores.Select(store => store.Node));
        int[] computed = [.. Enumerable.Range(0, nodes.Count).Where(node => needed[node])];
        var inputs = computed
            .Where(node => nodes[node].Primitive == Primitive.Input)
            .ToDictionary(node => node, node => PrepareInput(loop.Inputs[nodes[node].Input]));
        Push[] targets = [.. loop.Stores.Select(store => PrepareAddress(store.Target))];

        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Stloc, laneOffset);
        Label nextVector = MarkLabel();

        var values = ComputeNodes(computed, inputs);
        foreach (var (store, address) in loop.Stores.Zip(targets))
        {
            EmitStore(address, values[store.Node], store.Adds);
        }

        Advance(laneOffset, vectorBytes);
        il.Emit(OpCodes.Ldarg, (short)RowBytesArgument);
        il.Emit(OpCodes.Blt, nextVector);
    }

    /// <summary>Only a value that is used twice, or stored, takes a local. The JIT tracks a limited number.</summary>
    private Dictionary<int, Push> ComputeNodes(int[] computed, Dictionary<int, Push> inputs)
    {
        var nodes = loop.Graph.Nodes;
        var uses = computed.SelectMany(node => nodes[node].Operands).CountBy(operand => operand).ToDictionary();
        HashSet<int> stored = [.. loop.Stores.Select(store => store.Node)];
        Dictionary<int, Push> values = [];
        int[] depths = new int[nodes.Count];
        foreach (int node in computed)
        {
            values[node] = inputs.GetValueOrDefault(node) ?? Computation(nodes[node], values);
            bool isLeaf = nodes[node].Primitive is Primitive.Constant or Primitive.Input;
            depths[node] = 1 + nodes[node].Operands.Select(operand => depths[operand]).DefaultIfEmpty().Max();
            if (stored.Contains(node) || (!isLeaf && (uses[node] > 1 || depths[node] > DeepestExpression)))
            {
                values[node]();
                values[node] = KeepInLocal(vectors.Vector);
                depths[node] = 0;
            }
        }

        return values;
    }

    private Push Computation(Node node, Dictionary<int, Push> values) => () =>
    {
        if (node.Primitive == Primitive.Constant)
        {
            vectors.Constant(node.Number);
            return;
        }

        foreach (int operand in node.Primitive == Primitive.Gate ? node.Operands.Reverse() : node.Operands)
        {
            values[operand]();
        }

        vectors.Apply(node.Primitive);
    };

    private void EmitStore(Push address, Push value, bool adds)
    {
        address();
        value();
        if (adds)
        {
            address();
            il.Emit(OpCodes.Ldobj, vectors.Vector);
            vectors.Apply(Primitive.Add);
        }

        il.Emit(OpCodes.Stobj, vectors.Vector);
    }

    private Push PrepareInput(LoopInput input)
    {
        if (input.Source is not { } source)
        {
            PushFieldAddress(Array.ConvertAll(input.Numbers!, BitConverter.SingleToInt32Bits));
            return KeepBroadcast();
        }

        if (source.Rows.IsUniform)
        {
            int floatsOfRow = source.Rows.Bank == Bank.Scalars ? 1 : lanes;
            PushRowAddress(source, floatsOfRow * sizeof(float));
            return KeepBroadcast();
        }

        Push address = PrepareAddress(source);
        return () =>
        {
            address();
            il.Emit(OpCodes.Ldobj, vectors.Vector);
        };
    }

    /// <summary>The address of the current vector in a pass's row.</summary>
    private Push PrepareAddress(Selection selection)
    {
        int rowBytes = lanes * sizeof(float);
        Push row = () => PushRowAddress(selection, rowBytes);
        if (!IsFixed(selection))
        {
            row();
            row = KeepInLocal(typeof(byte*));
        }

        return () =>
        {
            row();
            il.Emit(OpCodes.Ldloc, laneOffset);
            il.Emit(OpCodes.Add);
        };
    }

    private bool IsFixed(Selection selection) =>
        Enumerable.Range(0, loop.Passes).All(pass => selection.RowOf(pass) == selection.RowOf(0));

    private void PushRowAddress(Selection selection, int rowBytes)
    {
        il.Emit(OpCodes.Ldarg, (short)(FirstBankArgument + (int)selection.Rows.Bank));
        if (IsFixed(selection))
        {
            il.Emit(OpCodes.Ldc_I4, selection.RowOf(0) * rowBytes);
        }
        else
        {
            PushFieldAddress([.. Enumerable.Range(0, loop.Passes).Select(pass => selection.RowOf(pass) * rowBytes)]);
            il.Emit(OpCodes.Ldind_U4);
        }

        il.Emit(OpCodes.Conv_U);
        il.Emit(OpCodes.Add);
    }

    /// <summary>The field of the current record that holds these values. It is added if it is new.</summary>
    private void PushFieldAddress(int[] values)
    {
        if (!fields.Any(field => field.SequenceEqual(values)))
        {
            fields.Add(values);
        }

        il.Emit(OpCodes.Ldloc, record);
        il.Emit(OpCodes.Ldc_I4, fields.FindIndex(field => field.SequenceEqual(values)) * sizeof(int));
        il.Emit(OpCodes.Add);
    }

    /// <summary>Keeps the float at the address on the stack, in every lane.</summary>
    private Push KeepBroadcast()
    {
        il.Emit(OpCodes.Ldind_R4);
        vectors.Broadcast();
        return KeepInLocal(vectors.Vector);
    }

    private Push KeepInLocal(Type type)
    {
        var local = il.DeclareLocal(type);
        il.Emit(OpCodes.Stloc, local);
        return () => il.Emit(OpCodes.Ldloc, local);
    }

    /// <summary>Adds to a local, and leaves its new value on the stack.</summary>
    private void Advance(LocalBuilder local, int bytes)
    {
        il.Emit(OpCodes.Ldloc, local);
        il.Emit(OpCodes.Ldc_I4, bytes);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, local);
        il.Emit(OpCodes.Ldloc, local);
    }

    private Label MarkLabel()
    {
        Label label = il.DefineLabel();
        il.MarkLabel(label);
        return label;
    }

    /// <summary>The records of all passes. The compiled loop is bound to it, which keeps it alive.</summary>
    private sealed class RecordTable
    {
        public readonly int* First;
        public readonly int* End;

        private readonly Pinned<int> records;

        public RecordTable(List<int[]> fields, int passes)
        {
            records = new Pinned<int>(fields.Count * passes);
            First = records.Pointer;
            End = First + records.Length;
            for (int pass = 0; pass < passes; pass++)
            {
                for (int field = 0; field < fields.Count; field++)
                {
                    First[pass * fields.Count + field] = fields[field][pass];
                }
            }
        }
    }
}
