namespace QModel.Traces.Columns;

/// <summary>A list that grows without copying, so that it never needs room for its items twice.</summary>
internal sealed class ChunkedList<T>
    where T : struct
{
    private const int Shift = 14;
    private const int Mask = (1 << Shift) - 1;

    private readonly List<T[]> chunks = [];

    public int Count { get; private set; }

    public T this[int index] => chunks[index >> Shift][index & Mask];

    public void Add(T item)
    {
        if ((Count & Mask) == 0)
        {
            chunks.Add(new T[Mask + 1]);
        }

        chunks[^1][Count++ & Mask] = item;
    }
}
