using System.Security.Cryptography;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Tests.Numerics;

public class Sha256Tests
{
    [Fact]
    public void Every_length_and_every_split_gives_the_digest_of_the_systems_library()
    {
        var random = new Random(1);
        foreach (int length in Enumerable.Range(0, 300).Append(100_000))
        {
            byte[] bytes = new byte[length];
            random.NextBytes(bytes);
            int split = random.Next(length + 1);
            var hash = new Sha256();
            hash.Append(bytes.AsSpan(..split));
            hash.Append(bytes.AsSpan(split..));
            Assert.Equal(SHA256.HashData(bytes), hash.Finish());
            Assert.Equal(SHA256.HashData(bytes), Sha256.Of(bytes));
        }
    }

    [Theory]
    [InlineData("bboltz"), InlineData("BranchingBoltzmann.Core")]
    [InlineData("BranchingBoltzmann.Cpu"), InlineData("BranchingBoltzmann.Gpu")]
    public void The_product_uses_nothing_that_needs_OpenSSL(string assembly) => Assert.DoesNotContain(
        System.Reflection.Assembly.Load(assembly).GetReferencedAssemblies(),
        used => used.Name!.StartsWith("System.Security.Cryptography", StringComparison.Ordinal));
}
