using System.Runtime.CompilerServices;
using Percolation.Engine.Experiments;
using Percolation.Engine.Networks;
using Percolation.Engine.Observables;
using Percolation.Engine.Sampling;
using Percolation.Engine.Sweeps;

namespace Percolation.Engine.Models;

/// <summary>
/// Gives each bond of a network its opening value: u, −ln(u)/w, u/w or w, by the law. Under the last, a level is the rank of a
/// weight, so that the onset is the very number in the file. Under the others it is a float, in a unit amid the weights' range.
/// </summary>
internal sealed unsafe class NetworkSampler : Sampler
{
    /// <summary>A float spans 2^±126, of which the random factor takes up to 31 binary digits.</summary>
    private const int WidestSpan = 190;

    private readonly Network network;
    private readonly BondLaw law;
    private readonly Kernels kernels;
    private readonly Buffer<int> draws;
    private readonly int[] from, to, ranks = [];
    private readonly double[] weights, thresholds = [];
    private readonly double unit = 1;

    public NetworkSampler(Specimen specimen, Network network, NetworkSpec spec) : base(specimen)
    {
        (this.network, law, kernels, Sites) = (network, spec.Law, specimen.Workspace.Kernels, network.Nodes);
        draws = specimen.Workspace.Buffer<int>(network.Bonds);
        (from, to) = ([.. spec.From.Select(network.IndexOf)], [.. spec.To.Select(network.IndexOf)]);
        if (from.Contains(-1) || to.Contains(-1))
        {
            throw new BadInputException("A terminal is not a node of the network. Check --from and --to.");
        }
        weights = law == BondLaw.Uniform
            ? []
            : network.Weights ?? throw new BadInputException("The network has no weights. Use --law uniform.");
        if (law == BondLaw.Threshold)
        {
            thresholds = [.. weights.Where(double.IsFinite).Distinct().Order()];
            ranks = [.. weights.Select(weight =>
                double.IsFinite(weight) ? Array.BinarySearch(thresholds, weight) : Window.Never)];
        }
        else if (law != BondLaw.Uniform)
        {
            unit = UnitOf(weights);
        }
    }

    public override Frame Frame { get; } = new(default, []);

    protected override double Ceiling => 0;

    /// <summary>The unit of p for these weights.</summary>
    /// <exception cref="BadInputException">They span more than a float can hold.</exception>
    public static double UnitOf(double[] weights)
    {
        int least = int.MaxValue, greatest = int.MinValue;
        foreach (double weight in weights.Where(weight => weight > 0 && double.IsFinite(weight)))
        {
            (least, greatest) = (Math.Min(least, Math.ILogB(weight)), Math.Max(greatest, Math.ILogB(weight)));
        }
        if (greatest < least) return 1;
        return greatest - least <= WidestSpan && Math.Max(-least, greatest) < 900
            ? Math.ScaleB(1, -(least + greatest) / 2)
            : throw new BadInputException(
                "The weights must lie between 1e-270 and 1e270, and within 57 powers of ten of each other. "
                + "Set negligible ones to 0.");
    }

    public override double ValueOf(int level) =>
        law != BondLaw.Threshold
            ? base.ValueOf(level) * unit
            : level < thresholds.Length ? thresholds[level] : double.PositiveInfinity;

    public override int BondOf(int tag) => tag - 1;

    public override void Describe(Span<Body> bodies) => bodies.Fill(new Body(0, 0, 0, 1));

    [MethodImpl(Jit.Hot)]
    protected override void Pour(Address address, Window window, IBasin basin, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        (int[] sources, int[] targets) = (network.Sources, network.Targets);
        if (law == BondLaw.Exponential) kernels.Exponential(address, sources.Length, (float*)draws.Data);
        else if (law != BondLaw.Threshold) kernels.Uniform(address, 0, 1, sources.Length, draws.Data);
        basin.BeginSlab(network.Nodes);
        for (int bond = 0; bond < sources.Length; bond++)
        {
            basin.Add(new Bond(LevelOf(bond), sources[bond], targets[bond], bond + 1));
        }
        fixed (int* sites = from) basin.Touch(sites, from.Length, Faces.Low(0));
        fixed (int* sites = to) basin.Touch(sites, to.Length, Faces.High(0));
        basin.EndSlab(0);
    }

    [MethodImpl(Jit.Inline)]
    private int LevelOf(int bond) => law switch
    {
        BondLaw.Uniform => draws.Data[bond],
        BondLaw.Threshold => ranks[bond],
        _ when weights[bond] == 0 => Window.Never,
        _ => BitConverter.SingleToInt32Bits((float)(((float*)draws.Data)[bond] / (weights[bond] * unit))),
    };
}
