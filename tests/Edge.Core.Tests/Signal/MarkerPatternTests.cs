using Edge.Core.Signal;

namespace Edge.Core.Tests.Signal;

public class MarkerPatternTests
{
    [Theory]
    [InlineData("face_*", "Face_012.jpg", true)]
    [InlineData("*a*b", "xaxbxb", true)]
    [InlineData("*a*b", "xaxbx", false)]
    [InlineData("S  ?", "S  1", true)]
    [InlineData("S  ?", "S  12", false)]
    [InlineData("*", "anything", false)]
    [InlineData("left", "left", false)]
    [InlineData("label:on_10", """{"label": "on_10", "info": {"n": 1}}""", true)]
    [InlineData("label:on_1", """{"label": "on_10"}""", false)]
    [InlineData("label:on_*", "{'trial': 3, 'label':'on_10'}", true)]
    [InlineData("n:1", """{"label": "a, \"n\": 2", "info": {"n": 1 }}""", true)]
    [InlineData("n:2", """{"label": "a, \"n\": 2", "info": {"n": 1 }}""", false)]
    [InlineData("target:true", """{"list": ["target", 1], "target": true}""", true)]
    [InlineData("label:cut", """{"label": "cut\""", false)]
    public void APatternNamesItsFamilyOnly(string pattern, string marker, bool matches)
    {
        MarkerPattern.Matches(pattern, marker);
        long before = GC.GetAllocatedBytesForCurrentThread();
        bool found = MarkerPattern.Matches(pattern, marker);

        Assert.Equal((0, matches), (GC.GetAllocatedBytesForCurrentThread() - before, found));
    }
}
