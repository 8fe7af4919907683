using System.CommandLine;
using static Percolation.Client.Arguments.Options;

namespace Percolation.Client.Arguments;

/// <summary>The options that describe an experiment. Without their dashes, they are the keys of a TOML file.</summary>
internal static class ExperimentOptions
{
    public static Argument<string> Source { get; } = new("MODEL|FILE.toml")
    {
        Description = "A model (see 'percolate models'), or a file of these options. The command line overrides the file.",
    };

    public static Option Sizes { get; } = Valued("--sizes", "L1,L2,...", "Linear sizes. The default ends in about ten seconds.");

    public static Option Realizations { get; } =
        Valued("--realizations", "N|N1,N2,...", "The total, for every size or size by size. With --precision, a cap.");

    public static Option Precision { get; } =
        Valued("--precision", "E", "Go on until the threshold's statistical error is at most E.");

    public static Option Aspect { get; } = Valued("--aspect", "A", "Tubes: a line's length is A times the size. Default 1.");

    public static Option Length { get; } = Valued("--length", "L", "Tubes: one length of line for every size.");

    public static Option BreakRate { get; } = Valued("--break-rate", "R", "Tubes: the rate of breaks along a line. Default 1.");

    public static Option Boundary { get; } = Valued("--boundary", "open|periodic", "A box (the default), or a torus.");

    public static Option Curves { get; } = Valued("--curves", "P1,P2,...|FROM:TO:COUNT", "The p at which observables are kept.");

    public static Option Geometry { get; } = Flag("--geometry", "Add the volume and inertia observables to the curves.");

    public static Option Exponents { get; } = Flag("--exponents", "After the threshold, measure the clusters at it.");

    public static Option At { get; } = Valued("--at", "P", "The p to draw at, or at which --exponents measures.");

    public static Option Method { get; } =
        Valued("--method", "rising-water|newman-ziff", "The first is the default; the second is for lattices.");

    public static Option Seed { get; } = Valued("--seed", "S", "The same seed gives the same realizations. Default 1.");

    public static Option File { get; } =
        Valued("--file", "FILE", "Network: an edge list, GraphML, Matrix Market or TNTP file, gzipped or not.");

    public static Option Weight { get; } = Valued("--weight", "COLUMN", "Network: the column or attribute of the weights.");

    public static Option Law { get; } =
        Valued("--law", "LAW", "Network: uniform, exponential (the default with weights), linear or threshold.");

    public static Option InvertWeights { get; } = Flag("--invert-weights", "Network: use 1/w for each weight w.");

    public static Option KeepParallel { get; } = Flag("--keep-parallel", "Network: keep every edge of a repeated pair.");

    public static Option From { get; } = Terminals("--from", "Network: the nodes on one side. May be repeated.");

    public static Option To { get; } = Terminals("--to", "Network: the nodes on the other side. May be repeated.");

    public static Option Name { get; } = Valued("--name", "NAME", "Default: the model and a short hash of the spec.");

    public static IReadOnlyList<Option> OfNetworks { get; } = [File, Weight, Law, InvertWeights, KeepParallel, From, To];

    public static IReadOnlyList<Option> All { get; } =
    [
        Sizes, Realizations, Precision, Aspect, Length, BreakRate, Boundary, Curves, Geometry, Exponents, At, Method, Seed,
        .. OfNetworks, Name,
    ];

    private static Option<string[]> Terminals(string name, string description) =>
        new(name) { HelpName = "A,B,...", Description = description, Arity = ArgumentArity.OneOrMore };
}
