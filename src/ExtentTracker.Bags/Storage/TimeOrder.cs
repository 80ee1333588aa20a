namespace ExtentTracker.Bags.Storage;

/// <summary>Reads blocks in order of log time. Converters often write one topic after another, so file order will not do.</summary>
internal static class TimeOrder
{
    public static IEnumerable<BagMessage> Merge(IEnumerable<Block> blocks, Action<Block, MessageBlock> load, Stack<MessageBlock> spare)
    {
        var waiting = new Queue<Block>(blocks.OrderBy(block => (block.Start, block.Offset)));
        var open = new PriorityQueue<(MessageBlock Messages, int Next), (long Time, long Offset)>();
        var openBytes = 0L;
        try
        {
            while (waiting.Count + open.Count > 0)
            {
                var anyOpen = open.TryPeek(out var first, out var due);
                if (waiting.TryPeek(out var block) && (!anyOpen || ((block.Start, block.Offset).CompareTo(due) < 0 && openBytes < BagLimits.OverlapBytes)))
                {
                    var messages = spare.Count > 0 ? spare.Pop() : new MessageBlock();
                    messages.Clear();
                    load(waiting.Dequeue(), messages);
                    messages.SortByTime();
                    openBytes += messages.Bytes.Length;
                    Continue(messages, 0, block.Offset);
                }
                else
                {
                    yield return first.Messages[first.Next];
                    open.Dequeue();
                    Continue(first.Messages, first.Next + 1, due.Offset);
                }
            }
        }
        finally
        {
            while (open.TryDequeue(out var unfinished, out _))
            {
                spare.Push(unfinished.Messages);
            }
        }

        void Continue(MessageBlock messages, int next, long offset)
        {
            if (next < messages.Count)
            {
                open.Enqueue((messages, next), (messages[next].LogTime, offset));
            }
            else
            {
                openBytes -= messages.Bytes.Length;
                spare.Push(messages);
            }
        }
    }
}
