using System.CommandLine;
using System.Text;
using BranchingBoltzmann.Cli.Options;
using BranchingBoltzmann.Cli.Output;

namespace BranchingBoltzmann.Cli.Commands;

/// <summary>A command's --help: its examples first, then its own options, then the shared ones by topic.</summary>
/// <remarks>System.CommandLine's own page cannot be given sections.</remarks>
internal static class HelpPage
{
    private const int Indent = 26, WidestPage = 110;

    public static string Of(CliCommand command, int width)
    {
        width = Math.Min(width, WidestPage);
        var page = new StringBuilder();
        page.Append(Text.Wrap(command.Description!, width)).AppendLine().AppendLine("Usage: " + Usage(command));
        if (command.Examples.Count > 0) page.AppendLine().AppendLine("Examples:");
        foreach (string example in command.Examples) page.AppendLine("  " + example);

        Section("Commands", command.Subcommands.Select(sub => (sub.Name, sub.Description!.Split(". ")[0].TrimEnd('.') + ".")));
        Section("Arguments", command.Arguments.Select(argument => (Spelling(argument), argument.Description ?? "")));
        var topics = command.Options.Where(option => !option.Hidden).GroupBy(option => (option as IHasTopic)?.Topic);
        foreach (var topic in topics.OrderBy(topic => topic.Key is not null))
        {
            Section(topic.Key ?? "Options", topic.Select(option => (Spelling(option), option.Description ?? "")));
        }
        if (command.Subcommands.Count > 0) page.AppendLine().AppendLine("`bboltz COMMAND --help` lists a command's options.");
        return page.ToString();

        void Section(string title, IEnumerable<(string Term, string Meaning)> entries)
        {
            var rows = entries.ToList();
            if (rows.Count == 0) return;
            int indent = command.Subcommands.Count > 0 ? Indent / 2 + 4 : Indent;
            page.AppendLine().AppendLine(title + ":");
            foreach (var (term, meaning) in rows)
            {
                bool fits = term.Length + 4 <= indent;
                if (!fits) page.AppendLine("  " + term);
                page.Append(Text.Wrap(meaning, width, (fits ? "  " + term : "").PadRight(indent)));
            }
        }
    }

    private static string Usage(CliCommand command) => command is TopCommand
        ? "bboltz COMMAND [options]"
        : string.Join(' ', ["bboltz", command.Name, .. command.Arguments.Select(Spelling)])
            + (command.Options.Count > 0 ? " [options]" : "");

    private static string Spelling(Argument argument)
    {
        string name = (argument.HelpName ?? argument.Name).ToUpperInvariant();
        if (argument.Arity.MaximumNumberOfValues > 1) name += "...";
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
    }

    private static string Spelling(Option option)
    {
        string names = string.Join(", ", option.Aliases.Where(alias => alias != "-?").Append(option.Name));
        return option.ValueType == typeof(bool) ? names : $"{names} {(option.HelpName ?? "value").ToUpperInvariant()}";
    }
}
