using System.Text;

namespace BranchingBoltzmann.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected) Console.OutputEncoding = utf8;

        using var interruption = new Interruption();
        var output = new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true };
        var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
        bool toTerminal = !Console.IsOutputRedirected;
        int columns = toTerminal && Console.WindowWidth > 0 ? Console.WindowWidth : Session.LeastWidth;
        var session = new Session(output, TextWriter.Synchronized(error), interruption.Token)
        {
            OutIsTerminal = toTerminal,
            ErrorIsTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            Width = Math.Max(columns, Session.LeastWidth),
            ErrorWidth = columns,
        };
        return Mpi.MpiJob.Run(args, session);
    }
}
