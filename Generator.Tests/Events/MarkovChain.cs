using MathNet.Numerics.LinearAlgebra;

namespace QModel.Tests.Events;

/// <summary>The stationary law of a small continuous-time chain: an answer that owes nothing to any loop.</summary>
internal sealed class MarkovChain<TState>
    where TState : notnull
{
    private readonly List<TState> states;
    private readonly Vector<double> law;

    /// <param name="moves">The ways out of a state. Those of rate 0 are skipped.</param>
    public MarkovChain(TState start, Func<TState, IEnumerable<(TState To, double Rate)>> moves)
    {
        states = [start];
        var (numbers, flows) = (new Dictionary<TState, int> { [start] = 0 }, new List<(int From, int To, double Rate)>());
        for (var from = 0; from < states.Count; from++)
        {
            foreach (var (to, rate) in moves(states[from]).Where(move => move.Rate > 0))
            {
                if (numbers.TryAdd(to, states.Count))
                {
                    states.Add(to);
                }

                flows.Add((from, numbers[to], rate));
            }
        }

        var balance = Matrix<double>.Build.Dense(states.Count, states.Count);
        foreach (var (from, to, rate) in flows)
        {
            balance[to, from] += rate;
            balance[from, from] -= rate;
        }

        balance.SetRow(0, Vector<double>.Build.Dense(states.Count, 1));
        law = balance.Solve(Vector<double>.Build.Dense(states.Count, i => i == 0 ? 1 : 0));
    }

    public double Mean(Func<TState, double> function) => states.Select((state, i) => law[i] * function(state)).Sum();
}
