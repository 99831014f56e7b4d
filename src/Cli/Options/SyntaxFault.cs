using System.CommandLine;
using System.CommandLine.Parsing;
using BranchingBoltzmann.Problems;

namespace BranchingBoltzmann.Cli.Options;

/// <summary>Puts what the parser rejected into one line.</summary>
internal static class SyntaxFault
{
    /// <returns>Null if the command line is well formed.</returns>
    public static string? Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string help = command.Subcommands.Count > 0 ? "bboltz --help" : $"bboltz {command.Name} --help";
        foreach (var given in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            var arity = given.Option.Arity;
            if (given.Implicit || arity.MinimumNumberOfValues == 0) continue;

            // The parser hands an option whatever follows it, even the next option.
            if (given.Tokens.Count < given.IdentifierTokenCount || given.Tokens.Any(token => IsLongOption(token.Value)))
            {
                return $"{given.Option.Name} needs a value. {given.Option.Description}";
            }
            if (given.Tokens.Count > arity.MaximumNumberOfValues) return $"{given.Option.Name} is given more than once.";
        }

        // It also takes an unknown option for a file's name, where a command has one.
        var words = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash);
        string? stray = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
        if (command.Arguments.Count > 0)
        {
            stray = words.FirstOrDefault(token => token.Type == TokenType.Argument && IsLongOption(token.Value))?.Value ?? stray;
        }
        if (stray is not null) return Unknown(stray, parsed) + $" See `{help}`.";

        if (parsed.Errors.Count == 0) return null;
        var error = parsed.Errors[0];
        return error.SymbolResult is ArgumentResult { Parent: CommandResult, Tokens.Count: 0, Argument: var missing }
            ? $"{command.Name} needs {(missing.HelpName ?? missing.Name).ToUpperInvariant()}. See `{help}`."
            : error.Message.ReplaceLineEndings(" ");
    }

    private static bool IsLongOption(string word) => word.Length > 2 && word.StartsWith("--", StringComparison.Ordinal);

    private static string Unknown(string word, ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (word.Length > 1 && word[0] == '-' && !char.IsAsciiDigit(word[1]))
        {
            string name = word.Split('=')[0];
            if (command.Options.Any(known => known.Name == name || known.Aliases.Contains(name)))
            {
                return $"{name} belongs after the command, {command.Name}.";
            }
            return $"{command.Name} has no option {name}" + Hint(name, command.Options.Select(option => option.Name));
        }
        if (command.Subcommands.Count > 0)
        {
            return $"'{word}' is not a command" + Hint(word, command.Subcommands.Select(sub => sub.Name));
        }
        var before = parsed.Tokens.TakeWhile(token => token.Value != word);
        return before.LastOrDefault(token => token.Type == TokenType.Option)?.Value switch
        {
            null => $"{command.Name} does not take '{word}'.",
            var flag when command.Options.Any(known => known is Flag && known.Name == flag) => $"{flag} takes no value.",
            var option => $"'{word}' after {option} is one value too many. Write a vector or a list with commas and no spaces.",
        };
    }

    private static string Hint(string word, IEnumerable<string> known) =>
        Wording.Suggest(word, [.. known]) is var hint && hint.EndsWith('?') ? "; " + hint : ".";
}
