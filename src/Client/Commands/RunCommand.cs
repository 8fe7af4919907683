using System.CommandLine;
using Percolation.Client.Arguments;

namespace Percolation.Client.Commands;

internal static class RunCommand
{
    public static Command Create() => Tool.Define(
        "run", "Run an experiment to its end and print the result. Run again, it resumes; asked for more, it extends.",
        [ExperimentOptions.Source, .. ExperimentOptions.All, .. Launch.Options],
        (parsed, cancel) => new Launch(parsed).RunAsync(ExperimentRequest.Of(parsed, cancel), cancel));
}
