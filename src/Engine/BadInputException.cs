namespace Percolation.Engine;

/// <summary>What the user gave cannot be used. The message names the cause and the mend, and is fit to show as it is.</summary>
public sealed class BadInputException(string message) : Exception(message);
