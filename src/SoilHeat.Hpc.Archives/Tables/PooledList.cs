using System.Buffers;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A list in borrowed memory. Fresh memory for every column of every file would cost more than parsing it.</summary>
internal sealed class PooledList<T> : IDisposable
    where T : unmanaged
{
    private static readonly ArrayPool<T> Pool = ArrayPool<T>.Create(1 << 20, 32);

    private T[] _items = [];

    public int Count { get; private set; }

    public Span<T> Span => _items.AsSpan(0, Count);

    public T this[int index] => Span[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        var (items, count) = (_items, Count);
        if ((uint)count < (uint)items.Length)
        {
            (items[count], Count) = (item, count + 1);
        }
        else
        {
            GrowAndAdd(item);
        }
    }

    public void Dispose()
    {
        Pool.Return(_items);
        (_items, Count) = ([], 0);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GrowAndAdd(T item)
    {
        var larger = Pool.Rent(Count < 1 << 18 ? Math.Max(1 << 12, 8 * Count) : 2 * Count);
        Span.CopyTo(larger);
        Pool.Return(_items);
        (_items, larger[Count++]) = (larger, item);
    }
}
