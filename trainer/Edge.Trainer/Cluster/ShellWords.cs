using System.Text;
using Edge.Core;

namespace Edge.Trainer.Cluster;

/// <summary>Splits a line into words by a POSIX shell's rules for quotes and backslashes. Nothing is expanded.</summary>
internal static class ShellWords
{
    /// <param name="line">The text.</param>
    /// <param name="source">Where it came from, for an error.</param>
    /// <exception cref="InputException">A quote is not closed.</exception>
    public static List<string> Split(string line, string source)
    {
        List<string> words = [];
        StringBuilder? word = null;
        char? quote = null;
        for (int at = 0; at < line.Length; at++)
        {
            char letter = line[at];
            if (letter == '\\' && at + 1 < line.Length && Escapes(line[at + 1], quote))
            {
                // Before a line break it joins two lines.
                word = line[++at] == '\n' ? word : (word ?? new()).Append(line[at]);
            }
            else if (letter == quote || (quote is null && letter is '\'' or '"'))
            {
                quote = quote is null ? letter : null;
                word ??= new();
            }
            else if (quote is null && letter is ' ' or '\t' or '\n')
            {
                EndWord();
            }
            else
            {
                (word ??= new()).Append(letter);
            }
        }

        EndWord();
        return quote is null
            ? words
            : throw new InputException(source, $"has a {quote} that is never closed", "Close it, or put a backslash before it.");

        void EndWord()
        {
            words.AddRange(word is null ? [] : [word.ToString()]);
            word = null;
        }
    }

    private static bool Escapes(char next, char? quote) => quote is null || (quote == '"' && next is '"' or '\\' or '$' or '`' or '\n');
}
