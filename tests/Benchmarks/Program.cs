using BenchmarkDotNet.Running;
using Percolation.Benchmarks;

switch (args)
{
    case ["reading", .. var rest]:
        NetworkReading.Run(rest);
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
