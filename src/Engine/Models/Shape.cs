namespace Percolation.Engine.Models;

/// <summary>How far a system is from one that behaves as a square or a cube. It is the same at every size.</summary>
/// <param name="Narrowest">The sites along its narrowest side, over its size: at most 1.</param>
/// <param name="Elongation">Its long side over its short one, as clusters see them: at least 1.</param>
/// <param name="SquareAspect">The <c>--aspect</c> at which the elongation would be 1.</param>
internal readonly record struct Shape(double Narrowest, double Elongation, double SquareAspect)
{
    public static Shape Square { get; } = new(1, 1, 1);
}
