using ExtentTracker.Core;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>A service in the convention of rmw_cyclonedds: a request starts with an id, and the reply echoes it.</summary>
internal sealed class CycloneService
{
    private const int BodyStart = MessageWriter.CdrHeaderSize + 2 * sizeof(long);

    // How long a reply waits for its client's reader to be discovered.
    private const long PatienceMilliseconds = 2000;

    private readonly DiscoveredWriters _writers;
    private readonly ServiceHandler _handler;
    private readonly MessageHandler _answer;
    private readonly List<(string ClientId, byte[] Reply, long Deadline)> _pending = [];

    public CycloneService(Participant participant, DiscoveredWriters writers, string name, ServiceType type, ServiceHandler handler)
    {
        (_writers, _handler, _answer) = (writers, handler, Answer);
        RequestTopic = $"rq{name}Request";
        var id = $"serviceid={Guid.NewGuid():N}";
        Replies = participant.CreateWriter(new($"rr{name}Reply", type.Response, id), Qos.Parameters);
        Requests = participant.CreateReader(new(RequestTopic, type.Request, id), Qos.Parameters);
    }

    public string RequestTopic { get; }

    public DdsReader Requests { get; }

    public DdsWriter Replies { get; }

    public void AnswerAll()
    {
        Requests.TakeAll(_answer);
        for (var i = 0; i < _pending.Count; i++)
        {
            var (clientId, reply, deadline) = _pending[i];
            if (Replies.Reaches(clientId) || Environment.TickCount64 > deadline)
            {
                _pending.RemoveAt(i--);
                Replies.Publish(reply);
            }
        }
    }

    private void Answer(ReadOnlySpan<byte> request)
    {
        // Other middlewares carry the id outside the payload: what they send would be misread, and they could not match a reply.
        _writers.Refresh();
        if (_writers.ClientIdOf(Requests.Sender) is not { } clientId)
        {
            return;
        }

        try
        {
            var response = _handler([.. request[..MessageWriter.CdrHeaderSize], .. request[BodyStart..]]).AsSpan();
            byte[] reply = [.. response[..MessageWriter.CdrHeaderSize], .. request[MessageWriter.CdrHeaderSize..BodyStart], .. response[MessageWriter.CdrHeaderSize..]];
            _pending.Add((clientId, reply, Environment.TickCount64 + PatienceMilliseconds));
        }
        catch (InputException)
        {
            // A request that cannot be read gets no answer, as from any other node.
        }
    }
}
