using System.CommandLine;

namespace Percolation.Client.Arguments;

/// <summary>Every option is parsed as text and read through a <see cref="Setting"/>, so that all are refused alike.</summary>
internal static class Options
{
    public static Option<bool> Json { get; } = Flag("--json", "Print JSON, and nothing else, on standard output.");

    public static Argument<string> Name { get; } = new("NAME") { Description = "The experiment, as 'percolate list' names it." };

    public static Option<string> Valued(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    /// <summary>What the command line has for an option, or null.</summary>
    public static Setting? Find(this ParseResult parsed, Option option) => parsed.GetResult(option) switch
    {
        null or { Implicit: true } => null,
        { Tokens: [] } => new(option.Name, "true"),
        var result => new(option.Name, [.. result.Tokens.Select(token => token.Value)]),
    };

    /// <summary>The command line, else the environment: <c>--http-port</c> is <c>PERCOLATE_HTTP_PORT</c>.</summary>
    public static Setting? FindOrInherit(this ParseResult parsed, Option option) =>
        parsed.Find(option) ?? Inherit(Variable(option));

    public static Setting? Inherit(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? new(variable, value) : null;

    private static string Variable(Option option) => $"PERCOLATE_{option.Name[2..].Replace('-', '_').ToUpperInvariant()}";
}
