using System.Numerics;
using System.Runtime.CompilerServices;
using static SoilHeat.Hpc.Kernels.Simd.BlockTables;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>
/// Small matrix-vector products held in registers. Each keeps six to eight independent sums in flight,
/// which is what it takes to hide the latency of a multiply-add.
/// </summary>
internal static unsafe class Products<T, TReal, TLanes>
    where T : unmanaged
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
    where TLanes : ILanes<T, TReal>
{
    /// <summary>y += matrix·x. Rows are a multiple of the width, and columns are even.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(TReal* matrix, nint stride, int rows, int columns, TReal* x, TReal* y)
    {
        var row = 0;
        for (; row + 4 * TLanes.Width <= rows; row += 4 * TLanes.Width)
        {
            Panel<Four>(matrix + row, stride, columns, x, y + row);
        }

        if (rows - row == 3 * TLanes.Width)
        {
            Panel<Three>(matrix + row, stride, columns, x, y + row);
        }
        else if (rows - row == 2 * TLanes.Width)
        {
            Panel<Two>(matrix + row, stride, columns, x, y + row);
        }
        else if (rows > row)
        {
            Panel<One>(matrix + row, stride, columns, x, y + row);
        }
    }

    /// <summary>
    /// y = withinBlock·x + toOutput·history for one block, where withinBlock is lower triangular and Toeplitz.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Output(TReal* withinBlock, TReal* x, TReal* toOutput, int rank, TReal* history, TReal* y)
    {
        if (4 * TLanes.Width == Block)
        {
            WholeOutput(withinBlock, x, toOutput, rank, history, y);
            return;
        }

        // Eight vectors of rows at a time.
        nint w = TLanes.Width;
        for (nint row = 0; row < Block; row += 8 * w)
        {
            // Locals rather than a struct: the compiler would keep a struct of vectors in memory.
            T a = default,
                b = default,
                c = default,
                d = default,
                e = default,
                f = default,
                g = default,
                h = default;
            for (TReal* column = withinBlock, from = x + row; column < withinBlock + w * Block; column += Block, from++)
            {
                for (var back = w; 8 * TLanes.Width < Block && back <= row; back += w)
                {
                    var value = TLanes.Splat(from[-back]);
                    Add<Four>(column + back, value, ref a, ref b, ref c, ref d);
                    Add<Four>(column + back + 4 * w, value, ref e, ref f, ref g, ref h);
                }

                AddDiagonal(column, from, ref a, ref b, ref c, ref d);
                Add<Four>(column + 4 * w, TLanes.Splat(from[0]), ref e, ref f, ref g, ref h);
                Add<Four>(column + 3 * w, TLanes.Splat(from[w]), ref e, ref f, ref g, ref h);
                Add<Four>(column + 2 * w, TLanes.Splat(from[2 * w]), ref e, ref f, ref g, ref h);
                Add<Four>(column + w, TLanes.Splat(from[3 * w]), ref e, ref f, ref g, ref h);
                AddDiagonal(column, from + 4 * w, ref e, ref f, ref g, ref h);
            }

            for (
                TReal* column = toOutput + row, from = history, end = history + rank;
                from < end;
                from++, column += Block
            )
            {
                var value = TLanes.Splat(*from);
                Add<Four>(column, value, ref a, ref b, ref c, ref d);
                Add<Four>(column + 4 * w, value, ref e, ref f, ref g, ref h);
            }

            Store(y + row, a, b, c, d);
            Store(y + row + 4 * w, e, f, g, h);
        }
    }

    /// <summary>y = matrix·weights for a tall matrix, whose rows are a multiple of eight vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blend(TReal* matrix, nint stride, ReadOnlySpan<double> weights, TReal* y, int rows)
    {
        for (var end = y + rows; y < end; y += 8 * TLanes.Width, matrix += 8 * TLanes.Width)
        {
            T a = default,
                b = default,
                c = default,
                d = default,
                e = default,
                f = default,
                g = default,
                h = default;
            var column = matrix;
            foreach (var weight in weights)
            {
                var value = TLanes.Splat(TReal.CreateTruncating(weight));
                Add<Four>(column, value, ref a, ref b, ref c, ref d);
                Add<Four>(column + 4 * TLanes.Width, value, ref e, ref f, ref g, ref h);
                column += stride;
            }

            Store(y, a, b, c, d);
            Store(y + 4 * TLanes.Width, e, f, g, h);
        }
    }

    // At the widest, a block has only four vectors of rows, so odd and even columns get sums of their withinBlock.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WholeOutput(TReal* withinBlock, TReal* x, TReal* toOutput, int rank, TReal* history, TReal* y)
    {
        T a = default,
            b = default,
            c = default,
            d = default,
            e = default,
            f = default,
            g = default,
            h = default;
        for (var end = x + TLanes.Width; x < end; withinBlock += 2 * Block, x += 2)
        {
            AddDiagonal(withinBlock, x, ref a, ref b, ref c, ref d);
            AddDiagonal(withinBlock + Block, x + 1, ref e, ref f, ref g, ref h);
        }

        for (var end = history + rank; history < end; toOutput += 2 * Block, history += 2)
        {
            Add<Four>(toOutput, TLanes.Splat(history[0]), ref a, ref b, ref c, ref d);
            Add<Four>(toOutput + Block, TLanes.Splat(history[1]), ref e, ref f, ref g, ref h);
        }

        Store(y, TLanes.Add(a, e), TLanes.Add(b, f), TLanes.Add(c, g), TLanes.Add(d, h));
    }

    // Inlining this as well would exhaust the compiler's budget and leave the vector operations as calls.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Panel<TSize>(TReal* matrix, nint stride, nint columns, TReal* x, TReal* y)
        where TSize : ISize
    {
        T a = default,
            b = default,
            c = default,
            d = default,
            e = default,
            f = default,
            g = default,
            h = default;
        var end = x + columns;
        if (TSize.Vectors <= 2)
        {
            // A narrow panel needs four columns at once to have enough sums in flight.
            for (; x + 4 <= end; x += 4, matrix += 4 * stride)
            {
                Add<TSize>(matrix, TLanes.Splat(x[0]), ref a, ref b, ref c, ref d);
                Add<TSize>(matrix + stride, TLanes.Splat(x[1]), ref e, ref f, ref g, ref h);
                Add<TSize>(matrix + 2 * stride, TLanes.Splat(x[2]), ref c, ref d, ref a, ref b);
                Add<TSize>(matrix + 3 * stride, TLanes.Splat(x[3]), ref g, ref h, ref e, ref f);
            }

            a = TLanes.Add(a, c);
            b = TLanes.Add(b, d);
            e = TLanes.Add(e, g);
            f = TLanes.Add(f, h);
        }

        for (; x < end; x += 2, matrix += 2 * stride)
        {
            Add<TSize>(matrix, TLanes.Splat(x[0]), ref a, ref b, ref c, ref d);
            Add<TSize>(matrix + stride, TLanes.Splat(x[1]), ref e, ref f, ref g, ref h);
        }

        AddTo(y, a, e);
        if (TSize.Vectors > 1)
        {
            AddTo(y + TLanes.Width, b, f);
        }

        if (TSize.Vectors > 2)
        {
            AddTo(y + 2 * TLanes.Width, c, g);
        }

        if (TSize.Vectors > 3)
        {
            AddTo(y + 3 * TLanes.Width, d, h);
        }
    }

    /// <summary>Adds a multiple of the first few vectors of a column to as many sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<TSize>(TReal* column, T value, ref T a, ref T b, ref T c, ref T d)
        where TSize : ISize
    {
        a = TLanes.MultiplyAdd(value, column, a);
        if (TSize.Vectors > 1)
        {
            b = TLanes.MultiplyAdd(value, column + TLanes.Width, b);
        }

        if (TSize.Vectors > 2)
        {
            c = TLanes.MultiplyAdd(value, column + 2 * TLanes.Width, c);
        }

        if (TSize.Vectors > 3)
        {
            d = TLanes.MultiplyAdd(value, column + 3 * TLanes.Width, d);
        }
    }

    /// <summary>Four columns, one vector apart, each starting one vector further down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddDiagonal(TReal* column, TReal* x, ref T a, ref T b, ref T c, ref T d)
    {
        Add<Four>(column, TLanes.Splat(x[0]), ref a, ref b, ref c, ref d);
        Add<Three>(column, TLanes.Splat(x[TLanes.Width]), ref b, ref c, ref d, ref a);
        Add<Two>(column, TLanes.Splat(x[2 * TLanes.Width]), ref c, ref d, ref a, ref b);
        Add<One>(column, TLanes.Splat(x[3 * TLanes.Width]), ref d, ref a, ref b, ref c);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(TReal* y, T a, T b) => TLanes.Store(TLanes.Add(TLanes.Add(a, TLanes.Load(y)), b), y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(TReal* y, T a, T b, T c, T d)
    {
        TLanes.Store(a, y);
        TLanes.Store(b, y + TLanes.Width);
        TLanes.Store(c, y + 2 * TLanes.Width);
        TLanes.Store(d, y + 3 * TLanes.Width);
    }

    private interface ISize
    {
        static abstract int Vectors { get; }
    }

    private readonly struct One : ISize
    {
        public static int Vectors => 1;
    }

    private readonly struct Two : ISize
    {
        public static int Vectors => 2;
    }

    private readonly struct Three : ISize
    {
        public static int Vectors => 3;
    }

    private readonly struct Four : ISize
    {
        public static int Vectors => 4;
    }
}
