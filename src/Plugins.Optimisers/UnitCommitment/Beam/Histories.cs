namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// The graph of one unit's histories at fixed prices, built as it is walked. The unit's best response says which choices it has and what
/// they cost, so its terms are not restated here.
/// </summary>
internal sealed class Histories
{
    private readonly CommittedResponder _responder;
    private readonly Heartbeat _heartbeat;
    private readonly RowPrices _prices;
    private readonly int _steps;
    private readonly Dictionary<(int Step, bool IsOn, int Age), History> _known = [];

    /// <summary>Beyond these ages no minimum time, ramp from a start, or start cost tells two histories apart.</summary>
    private readonly int _oldestOn;
    private readonly int _oldestOff;

    public Histories(Bidder bidder, SearchProblem search, RowPrices prices)
    {
        var problem = search.Dispatch;
        var unit = (Generator)problem.Units[bidder.Units[0]];
        var terms = unit.Commitment ?? new Commitment();
        var rangeMw = unit.MaxMw.Max() - unit.MinMw.Min();
        var rampHours = unit.RampUpMwPerHour > 0 ? rangeMw / unit.RampUpMwPerHour : 0;
        var coldHours = terms.StartCosts is [_, .., var coldest] ? coldest.HoursOff : 0;
        _responder = new CommittedResponder(bidder, problem);
        _heartbeat = search.Heartbeat;
        _prices = prices;
        _steps = problem.Steps;
        _oldestOn = StepsIn(Math.Max(terms.MinUpHours, rampHours));
        _oldestOff = StepsIn(Math.Max(terms.MinDownHours, coldHours));
        Empty = new History(before: null, isOn: false, History.SinceFirstStep, LossUnder([]));

        int StepsIn(double hours) => (int)Math.Clamp(Math.Ceiling(hours / problem.StepHours), 1, problem.Steps);
    }

    public History Empty { get; }

    /// <summary>About how many nanoseconds it has taken so far.</summary>
    public long Work { get; private set; }

    /// <summary>About what the graphs of all units take in a narrow beam.</summary>
    public static long LikelyWork(SearchProblem search)
    {
        const int ResponsesPerStep = 12;
        var problem = search.Dispatch;
        return ResponsesPerStep * problem.Steps * search.Choosers.Sum(bidder => CommittedResponder.WorkOf(bidder, problem));
    }

    public Choice[] ChoicesAfter(History history) => history.Choices ??= FindChoices(history);

    /// <summary>For how many more steps a unit has to keep its state, as far as the fleet looks ahead.</summary>
    public int HeldStepsAfter(History history) => history.HeldSteps ??= CountHeldSteps(history);

    private int CountHeldSteps(History history)
    {
        var held = 0;
        while (held < StepCheck.StepsAhead && ChoicesAfter(history) is [var only] && only.Next.IsOn == history.IsOn)
        {
            history = only.Next;
            held++;
        }

        return held;
    }

    private Choice[] FindChoices(History history)
    {
        List<Choice> choices = [];
        foreach (var isOn in history.Step + 1 < _steps ? (bool[])[false, true] : [])
        {
            var loss = LossOf(history, isOn);
            if (double.IsFinite(loss))
            {
                choices.Add(new Choice(Extended(history, isOn, loss), Math.Max(0, loss - history.Loss)));
            }
        }

        return [.. choices.OrderBy(choice => choice.Regret)];
    }

    private double LossOf(History history, bool isOnNext)
    {
        var states = new bool?[_steps];
        states[history.Step + 1] = isOnNext;
        for (var own = history; own.Before is not null; own = own.Before)
        {
            states[own.Step] = own.IsOn;
        }

        return LossUnder(states);
    }

    private double LossUnder(bool?[] states)
    {
        _heartbeat.Beat();
        _responder.Required = states;
        Work += _responder.Work;
        return _responder.Respond(_prices);
    }

    private History Extended(History history, bool isOn, double loss)
    {
        var place = (history.Step + 1, isOn, Age: AgeAfter(history, isOn));
        if (!_known.TryGetValue(place, out var next))
        {
            var key = (long)(SeededRandom.Uniform(0, _responder.Bidder.Index, _known.Count) * long.MaxValue);
            next = _known[place] = new History(history, isOn, place.Age, loss) { Key = key };
        }

        return next;
    }

    private int AgeAfter(History history, bool isOn)
    {
        if (history.Before is not null && history.IsOn != isOn)
        {
            return 1;
        }

        return history.Age == History.SinceFirstStep ? history.Age : Math.Min(history.Age + 1, isOn ? _oldestOn : _oldestOff);
    }
}
