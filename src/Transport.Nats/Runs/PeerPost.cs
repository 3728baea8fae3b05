using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using EdpPlatform.Platform.Basics;
using EdpPlatform.Platform.Facade;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Transport.Nats;

/// <summary>
/// Carries the links that cross between workers: one batch a round to each, holding for every message that is not lost its link,
/// its round of arrival, its length and its values. Where links have queues, the round of sending follows. They land in the same slots as
/// they would in one process.
/// </summary>
internal sealed class PeerPost
{
    /// <summary>A message's link, round of arrival and length.</summary>
    private const int HeaderLength = 3;

    private readonly Node.Channel _channel;
    private readonly CommunicationGraph _graph;
    private readonly WorkerAgents _agents;
    private readonly List<Peer> _workers;
    private readonly int[] _workerOfAgent;
    private readonly int _self;
    private readonly ILookup<int, int> _linksOut;
    private readonly List<int> _senders;
    private readonly HashSet<int> _awaited = [];
    private readonly List<double> _batch = [];

    public PeerPost(Node.Channel channel, AgentPlan plan, WorkerAgents agents, List<JsonNode> workers)
    {
        _channel = channel;
        _graph = plan.Graph;
        _agents = agents;
        _workers = workers.ConvertAll(worker => new Peer(worker.Text("node"), worker.Text("name")));
        var firstAgents = workers.ConvertAll(worker => worker.Whole("firstAgent"));
        _workerOfAgent = [.. _graph.AgentIds.Select((_, agent) => firstAgents.FindLastIndex(first => first <= agent))];
        _self = _workerOfAgent[plan.Contexts[0].Index];
        var crossing = _graph.Links
            .Select((link, index) => (Index: index, From: _workerOfAgent[link.From], To: _workerOfAgent[link.To]))
            .Where(link => link.From != link.To)
            .ToList();
        _linksOut = crossing.Where(link => link.From == _self).ToLookup(link => link.To, link => link.Index);
        _senders = [.. crossing.Where(link => link.To == _self).Select(link => link.From).Distinct()];
    }

    /// <summary>A worker whose batch of the last round has not come yet.</summary>
    public Peer? Awaited => _awaited.Count > 0 ? _workers[_awaited.First()] : null;

    private bool HasQueues => _graph.Clock.BitsPerSecond is not null;

    public void Send(int round)
    {
        foreach (var links in _linksOut)
        {
            _batch.Clear();
            foreach (var link in links)
            {
                if (_agents.TryReadSent(link, round, out var rounds, out var values))
                {
                    _batch.AddRange(link, rounds.Arrival, values.Length);
                    _batch.AddRange(values);
                    _batch.AddRange(HasQueues ? [rounds.Sent] : []);
                }
            }

            _channel.Send(_workers[links.Key].Node, "mail", new() { ["round"] = round }, CollectionsMarshal.AsSpan(_batch));
        }

        _awaited.UnionWith(_senders);
    }

    /// <summary>Puts a batch of that round into the slots. False for one of the next round; a stranger's is dropped.</summary>
    public bool TryTake(Document mail, int round)
    {
        var sender = _workers.FindIndex(worker => worker.Node == mail.From);
        if (sender < 0 || mail.Body.Whole("round") == round + 1)
        {
            return sender < 0;
        }

        if (mail.Body.Whole("round") != round || !_awaited.Remove(sender) || !Spans.AllFinite(mail.Numbers))
        {
            throw new FormatException("a batch of messages is out of turn, or not finite");
        }

        Deliver(mail.Numbers, sender, round);
        return true;
    }

    private void Deliver(ReadOnlySpan<double> batch, int sender, int round)
    {
        while (!batch.IsEmpty)
        {
            var link = (int)batch[0];
            var arrivalRound = (int)batch[1];
            var values = batch.Slice(HeaderLength, (int)batch[2]);
            var crossesHere = _workerOfAgent[_graph.Links[link].From] == sender && _workerOfAgent[_graph.Links[link].To] == _self;
            var end = HeaderLength + values.Length;
            var sentRound = HasQueues ? (int)batch[end++] : round;
            var lateness = arrivalRound - _graph.ArrivalRound(link, round);

            // One that has queued leaves during its round, and may take one more.
            if (!crossesHere || lateness < 0 || lateness > (HasQueues ? 1 : 0) || (uint)sentRound > round)
            {
                throw new FormatException("a message does not fit its link");
            }

            _agents.Deliver(link, round, (sentRound, arrivalRound), values);
            batch = batch[end..];
        }
    }
}
