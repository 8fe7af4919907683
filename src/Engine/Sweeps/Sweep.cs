using Percolation.Engine.Experiments;
using Percolation.Engine.Models;
using Percolation.Engine.Networks;
using Percolation.Engine.Observables;
using Percolation.Engine.Sampling;

namespace Percolation.Engine.Sweeps;

/// <summary>
/// The Rising Water sweep over one series: make the realization, flood it up to a window, rise through the window, measure.
/// It serves one thread, and holds its memory until it is disposed.
/// </summary>
internal sealed class Sweep : IDisposable
{
    /// <summary>Raised by any change to which realization a seed gives.</summary>
    public const int SamplerVersion = 1;

    private readonly Workspace workspace;
    private readonly Sampler sampler;
    private readonly Basin basin;
    private readonly Rise rise;
    private readonly Gauge gauge;
    private readonly Window firstWindow;

    public Sweep(ExperimentSpec spec, Series series, Network? network = null)
        : this(Catalogue.Get(spec.Model), spec, series, network, new Workspace(Kernels.Widest))
    {
    }

    /// <param name="workspace">Its vector width changes the time taken and never the answer.</param>
    /// <param name="guess">Replaces the model's guess of where the onsets lie. It too changes only the time.</param>
    public Sweep(Model model, ExperimentSpec spec, Series series, Network? network, Workspace workspace, Bracket? guess = null)
    {
        this.workspace = workspace;
        sampler = model.NewSampler(new Specimen(spec, series.Size, network, workspace));
        int axes = series.Census is null ? model.Axes(spec).Count : 0;
        bool giant = axes > 0 && spec.Network is { From.Count: 0 };
        var graph = new Graph(workspace);
        Ledger? ledger = Ledger.For(spec, series, model.Sites(spec, series.Size), giant, sampler, workspace);
        gauge = Gauge.For(spec, series, axes, sampler, ledger, workspace);
        basin = new Basin(workspace, graph, ledger, gauge.Occupancy);
        rise = giant ? new GiantRise(workspace, graph, ledger!)
            : spec.Boundary == Boundary.Open || axes == 0 ? new BoxRise(workspace, graph, ledger, axes)
            : new TorusRise(workspace, graph, ledger, onsets: 3, axes);
        firstWindow = gauge.Needs;
        if (axes > 0) firstWindow = firstWindow.Covering(sampler.WindowOf(guess ?? model.Guess(spec, series.Size)));
    }

    /// <summary>Measures one realization. The next call overwrites the measurement.</summary>
    public Measurement Run(long index, CancellationToken cancel = default)
    {
        Window window = firstWindow;
        for (int misses = 0; ; misses++)
        {
            basin.Empty(window);
            sampler.Pour(index, window, basin, cancel);
            rise.Start();
            (bool tooHigh, bool tooLow) = gauge.Follow(rise);
            rise.Finish();
            tooHigh |= window.Lo > 0 && rise.Levels.Contains(Window.Below);
            tooLow |= sampler.HasBondsAbove(window) && rise.Levels.Contains(Window.Never);
            if (!tooHigh && !tooLow) return gauge.Read(rise, misses);

            // A miss is redone, never dropped or clamped.
            window = sampler.Widen(window, down: tooHigh, up: tooLow);
        }
    }

    public void Dispose() => workspace.Dispose();
}
