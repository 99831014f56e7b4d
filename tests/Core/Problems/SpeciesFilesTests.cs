namespace BranchingBoltzmann.Tests;

public sealed class SpeciesFilesTests : IDisposable
{
    private const string Species = """
        # a comment
        N2   28.016 4.65E-26 2 0.2 2 0.02 3371.0 1.0 0.0
        Ar   40.00  6.63E-26 0 .0  0 .0   0.0    1.0 0.0  # argon
        Ar+  40.00  6.63E-26 0 .0  0 .0   0.0    1.0 1.0
        He   4.003  6,65E-27 0 .0  0 .0   0.0    1.0 0.0
        Ne   20.18
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Ar 4.11e-10 0.81 273.15 1.4")]
    [InlineData("N2 4e-10 0.7 273 1.3\r\nAr\t4.11e-10 0.81 273.15 1.4 18.1 91.5\r\n")]
    [InlineData("Ar 1e-10 0.5 1 1\nAr N2 4e-10 0.7 273 1.3\nAr Ar 4.11e-10 0.81 273.15 1.4")]
    public void Reads_a_species_relative_to_the_problem_file(string vss) => Assert.Equal(Gas.Argon, Load("ar", vss).Gas);

    [Theory]
    [InlineData(
        "N2", "N2 4e-10 0.7 273 1.3", "p.toml:3: gas.species_file: ", "gas.species:2: N2 is a molecule with internal modes")]
    [InlineData("Ar+", "Ar+ 4e-10 0.7 273 1.3", "gas.species:4: Ar+ has a charge")]
    [InlineData("He", "He 2e-10 0.7 273 1.3", "gas.species:5: ", "decimal comma")]
    [InlineData("Ne", "Ne 2e-10 0.7 273 1.3", "gas.species:6: Ne has 2 columns, but needs 10")]
    [InlineData("Ar", "\nAr 4e-10 0.31 273 1.3", "gas.vss:2: Ar omega must be from 0.5", "did you mean 0.81?")]
    [InlineData("Ar", "Ar N2 4e-10 0.7 273 1.3", "p.toml:4: gas.vss_file: has no line for the species \"Ar\"")]
    public void Refuses_a_species_with_its_own_line(string name, string vss, params string[] phrases) =>
        Assert.Throws<ProblemException>(() => Load(name, vss)).Faults.AssertOneFault(phrases);

    private Problem Load(string name, string vss)
    {
        File.WriteAllText(folder["gas.species"], Species);
        File.WriteAllText(folder["gas.vss"], vss);
        File.WriteAllText(folder["p.toml"], Examples.Text("streams-argon").Split("\n\n", 2)[1]
            .With("\"argon\"", $"'{name}'\nspecies_file = 'gas.species'\nvss_file = '.\\gas.vss'"));
        return Problem.Load(folder["p.toml"]);
    }
}
