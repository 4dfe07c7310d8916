using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Edge.EndToEnd.Tests;

/// <summary>The trainer ships for Windows and macOS. The platform analyzer sees its calls into .NET, but not those past it.</summary>
public class PortabilityTests
{
    [Theory]
    [InlineData("Edge.Core")]
    [InlineData("Edge.Recordings")]
    [InlineData("Edge.Training")]
    [InlineData("edge-trainer")]
    public void TheTrainerCallsNoLibraryOfTheSystem(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Repository.PathOf($"artifacts/bin/Edge.Trainer/release/{assembly}.dll")));
        MetadataReader metadata = file.GetMetadataReader();

        Assert.Empty(
            from method in metadata.MethodDefinitions.Select(metadata.GetMethodDefinition)
            where method.Attributes.HasFlag(MethodAttributes.PinvokeImpl)
            select metadata.GetString(method.Name));
    }
}
