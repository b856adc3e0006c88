using System.Runtime.CompilerServices;
using static SoilHeat.Hpc.Kernels.Simd.BlockTables;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>
/// The matrix products of <see cref="BlockLoop{T, TLanes}"/>: its output, its moments and its feedback.
/// </summary>
internal static unsafe class BlockProducts<T, TLanes>
    where T : unmanaged
    where TLanes : ILanes<T, double>
{
    /// <summary>
    /// y = withinBlock·x + toOutput·history for one block, where withinBlock is lower triangular and Toeplitz.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Output(BlockTables tables, double* x, double* history, double* y)
    {
        if (4 * TLanes.Width == Block)
        {
            WholeOutput(tables.WithinBlock, x, tables.HistoryToOutput, tables.Rank, history, y);
        }
        else
        {
            OutputInParts(tables.WithinBlock, x, tables.HistoryToOutput, tables.Rank, history, y);
        }
    }

    /// <summary>y += matrix·x, for a square matrix whose size is whole vectors and a multiple of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(double* matrix, nint size, double* x, double* y)
    {
        // Four columns in turn have sums of their own, which shortens the wait for the last.
        nint w = TLanes.Width;
        var end = x + size;
        nint row = 0;
        for (; row + 2 * w <= size; row += 2 * w)
        {
            var a = TLanes.Load(y + row);
            var b = TLanes.Load(y + row + w);
            T c = default,
                d = default,
                e = default,
                f = default,
                g = default,
                h = default;
            var column = matrix + row;
            for (var from = x; from < end; from += 4, column += 4 * size)
            {
                AddTwo(column, TLanes.Splat(from[0]), ref a, ref b);
                AddTwo(column + size, TLanes.Splat(from[1]), ref c, ref d);
                AddTwo(column + 2 * size, TLanes.Splat(from[2]), ref e, ref f);
                AddTwo(column + 3 * size, TLanes.Splat(from[3]), ref g, ref h);
            }

            TLanes.Store(Sum(a, c, e, g), y + row);
            TLanes.Store(Sum(b, d, f, h), y + row + w);
        }

        if (row < size)
        {
            var a = TLanes.Load(y + row);
            T b = default,
                c = default,
                d = default;
            var column = matrix + row;
            for (var from = x; from < end; from += 4, column += 4 * size)
            {
                a = TLanes.MultiplyAdd(TLanes.Splat(from[0]), column, a);
                b = TLanes.MultiplyAdd(TLanes.Splat(from[1]), column + size, b);
                c = TLanes.MultiplyAdd(TLanes.Splat(from[2]), column + 2 * size, c);
                d = TLanes.MultiplyAdd(TLanes.Splat(from[3]), column + 3 * size, d);
            }

            TLanes.Store(Sum(a, b, c, d), y + row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OutputInParts(
        double* withinBlock,
        double* x,
        double* toOutput,
        int rank,
        double* history,
        double* y
    )
    {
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
            for (
                double* column = withinBlock, from = x + row;
                column < withinBlock + w * Block;
                column += Block, from++
            )
            {
                for (var back = w; 8 * TLanes.Width < Block && back <= row; back += w)
                {
                    var value = TLanes.Splat(from[-back]);
                    AddFour(column + back, value, ref a, ref b, ref c, ref d);
                    AddFour(column + back + 4 * w, value, ref e, ref f, ref g, ref h);
                }

                AddDiagonal(column, from, ref a, ref b, ref c, ref d);
                AddFour(column + 4 * w, TLanes.Splat(from[0]), ref e, ref f, ref g, ref h);
                AddFour(column + 3 * w, TLanes.Splat(from[w]), ref e, ref f, ref g, ref h);
                AddFour(column + 2 * w, TLanes.Splat(from[2 * w]), ref e, ref f, ref g, ref h);
                AddFour(column + w, TLanes.Splat(from[3 * w]), ref e, ref f, ref g, ref h);
                AddDiagonal(column, from + 4 * w, ref e, ref f, ref g, ref h);
            }

            for (
                double* column = toOutput + row, from = history, end = history + rank;
                from < end;
                from++, column += Block
            )
            {
                var value = TLanes.Splat(*from);
                AddFour(column, value, ref a, ref b, ref c, ref d);
                AddFour(column + 4 * w, value, ref e, ref f, ref g, ref h);
            }

            Store(y + row, w, a, b, c, d);
            Store(y + row + 4 * w, w, e, f, g, h);
        }
    }

    /// <summary>
    /// y[b] = matrix·x[b] for each block b. Four blocks share each load of the matrix.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyEach(double* matrix, nint rows, double* x, int blocks, double* y)
    {
        var block = 0;
        while (block < blocks)
        {
            // A block left over runs as four copies of itself, which gives the same bits as a full group would.
            var apart = block + 4 <= blocks ? 1 : 0;
            var from = x + block * Block;
            var to = y + block * rows;
            nint row = 0;
            for (; row + 2 * TLanes.Width <= rows; row += 2 * TLanes.Width)
            {
                TwoVectors(matrix + row, rows, from, apart * Block, to + row, apart * rows);
            }

            if (row < rows)
            {
                OneVector(matrix + row, rows, from, apart * Block, to + row, apart * rows);
            }

            block += 1 + 3 * apart;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TwoVectors(double* matrix, nint rows, double* x, nint xStride, double* y, nint yStride)
    {
        T a = default,
            b = default,
            c = default,
            d = default,
            e = default,
            f = default,
            g = default,
            h = default;
        var second = x + xStride;
        var third = second + xStride;
        var fourth = third + xStride;
        for (nint i = 0; i < Block; i++, matrix += rows)
        {
            var upper = TLanes.Load(matrix);
            var lower = TLanes.Load(matrix + TLanes.Width);
            AddPair(upper, lower, TLanes.Splat(x[i]), ref a, ref b);
            AddPair(upper, lower, TLanes.Splat(second[i]), ref c, ref d);
            AddPair(upper, lower, TLanes.Splat(third[i]), ref e, ref f);
            AddPair(upper, lower, TLanes.Splat(fourth[i]), ref g, ref h);
        }

        Store(y, yStride, a, c, e, g);
        Store(y + TLanes.Width, yStride, b, d, f, h);
    }

    // Odd and even columns get sums of their own, to keep eight in flight.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OneVector(double* matrix, nint rows, double* x, nint xStride, double* y, nint yStride)
    {
        T a = default,
            b = default,
            c = default,
            d = default,
            e = default,
            f = default,
            g = default,
            h = default;
        var second = x + xStride;
        var third = second + xStride;
        var fourth = third + xStride;
        for (nint i = 0; i < Block; i += 2, matrix += 2 * rows)
        {
            var even = TLanes.Load(matrix);
            var odd = TLanes.Load(matrix + rows);
            a = TLanes.MultiplyAdd(even, TLanes.Splat(x[i]), a);
            b = TLanes.MultiplyAdd(odd, TLanes.Splat(x[i + 1]), b);
            c = TLanes.MultiplyAdd(even, TLanes.Splat(second[i]), c);
            d = TLanes.MultiplyAdd(odd, TLanes.Splat(second[i + 1]), d);
            e = TLanes.MultiplyAdd(even, TLanes.Splat(third[i]), e);
            f = TLanes.MultiplyAdd(odd, TLanes.Splat(third[i + 1]), f);
            g = TLanes.MultiplyAdd(even, TLanes.Splat(fourth[i]), g);
            h = TLanes.MultiplyAdd(odd, TLanes.Splat(fourth[i + 1]), h);
        }

        Store(y, yStride, TLanes.Add(a, b), TLanes.Add(c, d), TLanes.Add(e, f), TLanes.Add(g, h));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPair(T upper, T lower, T value, ref T a, ref T b)
    {
        a = TLanes.MultiplyAdd(upper, value, a);
        b = TLanes.MultiplyAdd(lower, value, b);
    }

    // At the widest, a block is four vectors a to d. The input's quarters 0 to 3 each reach those from their own on,
    // with the same weights. Each of these ten products has a sum of its own, so that none waits for another.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WholeOutput(
        double* withinBlock,
        double* x,
        double* toOutput,
        int rank,
        double* history,
        double* y
    )
    {
        nint w = TLanes.Width;
        T a0 = default,
            b0 = default,
            c0 = default,
            d0 = default;
        T b1 = default,
            c1 = default,
            d1 = default;
        T c2 = default,
            d2 = default;
        T d3 = default;
        for (var end = x + w; x < end; withinBlock += Block, x++)
        {
            var x0 = TLanes.Splat(x[0]);
            var x1 = TLanes.Splat(x[w]);
            var x2 = TLanes.Splat(x[2 * w]);
            var weights = TLanes.Load(withinBlock);
            AddPair(x0, x1, weights, ref a0, ref b1);
            AddPair(x2, TLanes.Splat(x[3 * w]), weights, ref c2, ref d3);
            weights = TLanes.Load(withinBlock + w);
            AddPair(x0, x1, weights, ref b0, ref c1);
            d2 = TLanes.MultiplyAdd(x2, weights, d2);
            AddPair(x0, x1, TLanes.Load(withinBlock + 2 * w), ref c0, ref d1);
            d0 = TLanes.MultiplyAdd(x0, withinBlock + 3 * w, d0);
        }

        // The history's odd and even columns go on with eight sums.
        T a1 = default;
        c0 = TLanes.Add(c0, c2);
        d0 = TLanes.Add(d0, d2);
        d1 = TLanes.Add(d1, d3);
        for (var end = history + rank; history < end; toOutput += 2 * Block, history += 2)
        {
            AddFour(toOutput, TLanes.Splat(history[0]), ref a0, ref b0, ref c0, ref d0);
            AddFour(toOutput + Block, TLanes.Splat(history[1]), ref a1, ref b1, ref c1, ref d1);
        }

        Store(y, w, TLanes.Add(a0, a1), TLanes.Add(b0, b1), TLanes.Add(c0, c1), TLanes.Add(d0, d1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sum(T a, T b, T c, T d) => TLanes.Add(TLanes.Add(a, b), TLanes.Add(c, d));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTwo(double* column, T value, ref T a, ref T b)
    {
        a = TLanes.MultiplyAdd(value, column, a);
        b = TLanes.MultiplyAdd(value, column + TLanes.Width, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFour(double* column, T value, ref T a, ref T b, ref T c, ref T d)
    {
        a = TLanes.MultiplyAdd(value, column, a);
        b = TLanes.MultiplyAdd(value, column + TLanes.Width, b);
        c = TLanes.MultiplyAdd(value, column + 2 * TLanes.Width, c);
        d = TLanes.MultiplyAdd(value, column + 3 * TLanes.Width, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double* y, nint stride, T a, T b, T c, T d)
    {
        TLanes.Store(a, y);
        TLanes.Store(b, y + stride);
        TLanes.Store(c, y + 2 * stride);
        TLanes.Store(d, y + 3 * stride);
    }

    /// <summary>
    /// Four columns, one vector apart. Each is the first moved down a vector further, so they share its loads.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddDiagonal(double* column, double* x, ref T a, ref T b, ref T c, ref T d)
    {
        var x0 = TLanes.Splat(x[0]);
        var x1 = TLanes.Splat(x[TLanes.Width]);
        var x2 = TLanes.Splat(x[2 * TLanes.Width]);
        var weights = TLanes.Load(column);
        a = TLanes.MultiplyAdd(weights, x0, a);
        b = TLanes.MultiplyAdd(weights, x1, b);
        c = TLanes.MultiplyAdd(weights, x2, c);
        d = TLanes.MultiplyAdd(weights, TLanes.Splat(x[3 * TLanes.Width]), d);
        weights = TLanes.Load(column + TLanes.Width);
        b = TLanes.MultiplyAdd(weights, x0, b);
        c = TLanes.MultiplyAdd(weights, x1, c);
        d = TLanes.MultiplyAdd(weights, x2, d);
        weights = TLanes.Load(column + 2 * TLanes.Width);
        c = TLanes.MultiplyAdd(weights, x0, c);
        d = TLanes.MultiplyAdd(weights, x1, d);
        d = TLanes.MultiplyAdd(x0, column + 3 * TLanes.Width, d);
    }
}
