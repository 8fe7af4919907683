using BenchmarkDotNet.Running;
using Percolation.Benchmarks;

switch (args)
{
    case ["reading", .. var rest]:
        NetworkReading.Run(rest);
        break;
    case ["coverage", .. var rest]:
        Environment.ExitCode = Coverage.Run(rest) ? 0 : 1;
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
