using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastTrr.Simd;

namespace FastTrr.Programs;

/// <summary>
/// Emits the primitives for one vector width. Each is one of the base library's intrinsics, which the JIT turns
/// into an instruction without having to inline anything, so a long formula is compiled as well as a short one.
/// </summary>
internal sealed class VectorInstructions
{
    private readonly ILGenerator il;
    private readonly Type intrinsics;
    private readonly Type simd;

    public VectorInstructions(ILGenerator il, int width)
    {
        this.il = il;
        (Vector, intrinsics, simd) = width switch
        {
            512 => (typeof(Vector512<float>), typeof(Vector512), typeof(V512)),
            256 => (typeof(Vector256<float>), typeof(Vector256), typeof(V256)),
            _ => (typeof(Vector128<float>), typeof(Vector128), typeof(V128)),
        };
    }

    /// <summary>The type of a vector of floats.</summary>
    public Type Vector { get; }

    /// <summary>Turns the float on the stack into a vector of it.</summary>
    public void Broadcast() => il.Emit(OpCodes.Call, intrinsics.GetMethod("Create", [typeof(float)])!);

    public void Constant(float number)
    {
        il.Emit(OpCodes.Ldc_R4, number);
        Broadcast();
    }

    /// <summary>Replaces the operands on the stack by the result. A gate takes them in reverse.</summary>
    public void Apply(Primitive primitive)
    {
        switch (primitive)
        {
            case Primitive.Step:
                Constant(0);
                Intrinsic("GreaterThanOrEqual", operands: 2);
                Constant(1);
                Intrinsic("BitwiseAnd", operands: 2);
                break;

            case Primitive.Gate:
                Constant(0);
                Intrinsic("Equals", operands: 2);
                Intrinsic("AndNot", operands: 2);
                break;

            case Primitive.Min or Primitive.Max:
                Intrinsic($"{primitive}Native", operands: 2);
                break;

            case Primitive.Add or Primitive.Subtract or Primitive.Multiply or Primitive.Divide:
                Intrinsic($"{primitive}", operands: 2);
                break;

            case Primitive.FusedMultiplyAdd:
                Intrinsic($"{primitive}", operands: 3);
                break;

            case Primitive.Abs or Primitive.Sqrt or Primitive.Floor:
                Intrinsic($"{primitive}", operands: 1);
                break;

            default:
                ElementaryFunction($"{primitive}");
                break;
        }
    }

    private static MethodInfo ForFloats(MethodInfo method) =>
        method.IsGenericMethodDefinition ? method.MakeGenericMethod(typeof(float)) : method;

    private static MethodInfo BitCast(Type from, Type to) =>
        typeof(Unsafe).GetMethod(nameof(Unsafe.BitCast))!.MakeGenericMethod(from, to);

    private void Intrinsic(string name, int operands)
    {
        var method = intrinsics.GetMember(name)
            .OfType<MethodInfo>()
            .Select(ForFloats)
            .First(candidate => candidate.GetParameters()
                .Select(parameter => parameter.ParameterType)
                .SequenceEqual(Enumerable.Repeat(Vector, operands)));
        il.Emit(OpCodes.Call, method);
    }

    private void ElementaryFunction(string name)
    {
        il.Emit(OpCodes.Call, BitCast(Vector, simd));
        il.Emit(OpCodes.Call, typeof(Elementary<>).MakeGenericType(simd).GetMethod(name)!);
        il.Emit(OpCodes.Call, BitCast(simd, Vector));
    }
}
