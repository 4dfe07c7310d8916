namespace Edge.Core.Signal;

/// <summary>
/// Unicode's canonical decompositions for Latin, Greek and Cyrillic capitals, kana and Hangul. Edge runs without the system's Unicode
/// library, so <see cref="string.Normalize()"/> would change nothing.
/// </summary>
internal static class Accents
{
    /// <summary>The most characters that one decomposes into.</summary>
    public const int MaxParts = 3;

    // The Unicode Standard, section 3.12.
    private const int FirstSyllable = 0xAC00, Syllables = 11_172, Vowels = 21, Finals = 28;
    private const int FirstInitial = 0x1100, FirstVowel = 0x1161, BeforeFirstFinal = 0x11A7;

    private static readonly Accent[] Table =
    [
        new('\u0300', "ÀAÈEÌIÒOÙUǛÜǸNЀЕЍИḔĒṐŌẀWẦÂẰĂỀÊỒÔỜƠỪƯỲY"),
        new('\u0301', "ÁAÉEÍIÓOÚUÝYĆCĹLŃNŔRŚSŹZǗÜǴGǺÅǼÆǾØΆΑΈΕΉΗΊΙΌΟΎΥΏΩΐϊΰϋϓϒЃГЌКḈÇḖĒḮÏḰKḾMṌÕṒŌṔPṸŨẂWẤÂẮĂẾÊỐÔỚƠỨƯ"),
        new('\u0302', "ÂAÊEÎIÔOÛUĈCĜGĤHĴJŜSŴWŶYẐZẬẠỆẸỘỌ"),
        new('\u0303', "ÃAÑNÕOĨIŨUṼVẪÂẴĂẼEỄÊỖÔỠƠỮƯỸY"),
        new('\u0304', "ĀAĒEĪIŌOŪUǕÜǞÄǠȦǢÆǬǪȪÖȬÕȰȮȲYӢИӮУḠGḸḶṜṚ"),
        new('\u0306', "ĂAĔEĞGĬIŎOŬUЎУЙИӁЖӐАӖЕḜȨẶẠ"),
        new('\u0307', "ĊCĖEĠGİIŻZȦAȮOḂBḊDḞFḢHṀMṄNṖPṘRṠSṤŚṦŠṨṢṪTẆWẊXẎY"),
        new('\u0308', "ÄAËEÏIÖOÜUŸYΪΙΫΥϔϒЁЕЇІӒАӚӘӜЖӞЗӤИӦОӪӨӬЭӰУӴЧӸЫḦHṎÕṺŪẄWẌXẗt"),
        new('\u0309', "ẢAẨÂẲĂẺEỂÊỈIỎOỔÔỞƠỦUỬƯỶY"),
        new('\u030A', "ÅAŮUẘwẙy"),
        new('\u030B', "ŐOŰUӲУ"),
        new('\u030C', "ČCĎDĚEĽLŇNŘRŠSŤTŽZǍAǏIǑOǓUǙÜǦGǨKǮƷǰjȞH"),
        new('\u030F', "ȀAȄEȈIȌOȐRȔUѶѴ"),
        new('\u0311', "ȂAȆEȊIȎOȒRȖU"),
        new('\u031B', "ƠOƯU"),
        new('\u0323', "ḄBḌDḤHḲKḶLṂMṆNṚRṢSṬTṾVẈWẒZẠAẸEỊIỌOỢƠỤUỰƯỴY"),
        new('\u0324', "ṲU"),
        new('\u0325', "ḀA"),
        new('\u0326', "ȘSȚT"),
        new('\u0327', "ÇCĢGĶKĻLŅNŖRŞSŢTȨEḐDḨH"),
        new('\u0328', "ĄAĘEĮIŲUǪO"),
        new('\u032D', "ḒDḘEḼLṊNṰTṶU"),
        new('\u032E', "ḪH"),
        new('\u0330', "ḚEḬIṴU"),
        new('\u0331', "ḆBḎDḴKḺLṈNṞRṮTẔZẖh"),
        new('\u3099', "がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひぶふべへぼほゔうゞゝガカギキグク" +
            "ゲケゴコザサジシズスゼセゾソダタヂチヅツデテドトバハビヒブフベヘボホヴウヷワヸヰヹヱヺヲヾヽ"),
        new('\u309A', "ぱはぴひぷふぺへぽほパハピヒプフペヘポホ"),
    ];

    public static bool IsMark(char letter) => letter is (>= '\u0300' and <= '\u036F') or '\u3099' or '\u309A';

    /// <summary>Writes a letter in upper case, followed by its marks, and returns how many characters that took.</summary>
    public static int Decompose(char letter, Span<char> parts)
    {
        letter = char.ToUpperInvariant(letter);
        if (letter - FirstSyllable is >= 0 and < Syllables and int syllable)
        {
            parts[0] = (char)(FirstInitial + (syllable / (Vowels * Finals)));
            parts[1] = (char)(FirstVowel + (syllable / Finals % Vowels));
            parts[2] = (char)(BeforeFirstFinal + (syllable % Finals));
            return syllable % Finals == 0 ? 2 : 3;
        }

        foreach (Accent accent in char.IsAscii(letter) ? [] : Table.AsSpan())
        {
            for (int i = 0; i < accent.Pairs.Length; i += 2)
            {
                if (accent.Pairs[i] == letter)
                {
                    int length = Decompose(accent.Pairs[i + 1], parts);
                    parts[length] = accent.Mark;
                    return length + 1;
                }
            }
        }

        parts[0] = letter;
        return 1;
    }

    /// <param name="Mark">The combining character.</param>
    /// <param name="Pairs">Each letter that has it, followed by that letter without it.</param>
    private sealed record Accent(char Mark, string Pairs);
}
