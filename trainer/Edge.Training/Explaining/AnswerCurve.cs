using Edge.Training.Evaluating;

namespace Edge.Training.Explaining;

/// <summary>The share answered and the accuracy of those, as the threshold falls from the surest decisions to all of them.</summary>
internal static class AnswerCurve
{
    private const int Points = 40, MinAnswers = 20;

    public static (double Answered, double Right)[] Of(Evaluation evaluation)
    {
        Prediction[] surestFirst =
            [.. evaluation.Predictions.Where(one => one.Trial.IsClean).OrderByDescending(one => one.Probabilities[one.Class])];
        return
        [
            .. from point in Enumerable.Range(1, Points)
               let count = surestFirst.Length * point / Points
               where count >= MinAnswers
               select ((double)count / evaluation.Answers.Due, surestFirst.Take(count).Average(one => one.IsRight ? 1.0 : 0)),
        ];
    }
}
