using System.CommandLine;

namespace BranchingBoltzmann.Cli.Options;

/// <summary>An option that --help lists under a heading of its own.</summary>
internal interface IHasTopic
{
    string? Topic { get; }
}

/// <summary>An option that takes no value.</summary>
internal sealed class Flag : Option<bool>, IHasTopic
{
    public Flag(string name, string description, params string[] aliases) : base(name, aliases)
    {
        Description = description;
        Arity = ArgumentArity.Zero;
    }

    public string? Topic { get; init; }

    public bool IsGiven(ParseResult parsed) => parsed.GetResult(this) is { Implicit: false };
}

/// <summary>An option with one value, whose faults are reported under its name.</summary>
internal sealed class ValueOption<T> : Option<string>, IHasTopic
{
    private readonly Func<string, T> parse;

    /// <param name="name">With its dashes.</param>
    /// <param name="valueName">What --help calls the value.</param>
    /// <param name="description">For --help.</param>
    /// <param name="parse">Throws a <see cref="FormatException"/> that says what is wrong; see <see cref="Values"/>.</param>
    /// <param name="aliases">Other names.</param>
    public ValueOption(string name, string valueName, string description, Func<string, T> parse, params string[] aliases)
        : base(name, aliases)
    {
        HelpName = valueName;
        Description = description;
        this.parse = parse;
    }

    public string? Topic { get; init; }

    public bool IsGiven(ParseResult parsed) => parsed.GetResult(this) is { Implicit: false };

    /// <summary>The value, or <paramref name="fallback"/> if the option was not given.</summary>
    public T? Read(ParseResult parsed, T? fallback = default) => IsGiven(parsed) ? Require(parsed) : fallback;

    public T Require(ParseResult parsed)
    {
        if (parsed.GetResult(this) is not { } given) throw new ProblemException($"{Name} is needed. {Description}");
        try
        {
            return parse(given.Tokens[0].Value);
        }
        catch (FormatException fault)
        {
            throw Fault(fault.Message);
        }
    }

    public ProblemException Fault(string cause) => new($"{Name}: {cause}");
}
