using OxyPlot;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Methods;

namespace SoilHeat.Hpc.Cli.Reports;

/// <summary>The colour of each thing, which is the same in every plot of every site.</summary>
internal static class Colours
{
    public static readonly OxyColor Plate = OxyColor.Parse("#404040");
    public static readonly OxyColor Thermometer = OxyColor.Parse("#2A9D8F");

    /// <summary>By QC flag, and then for a missing value.</summary>
    public static readonly OxyColor[] OfFlags = Parse("#CFE3CF #E69F00 #CC79A7 #56B4E9 #C1121F #6E6E6E");

    // By place in the catalogue. The first are Okabe and Ito's, which colour-blind readers can tell apart.
    private static readonly OxyColor[] OfMethods = Parse(
        "#D55E00 #999933 #E69F00 #0072B2 #56B4E9 #CC79A7 #882255 "
            + "#009E73 #332288 #44AA99 #AA4499 #8C510A #66A61E #E7298A #8DA0CB"
    );

    private static readonly OxyColor[] OfReplicates = Parse("#1B4F72 #B7950B #7D3C98 #148F77 #943126 #85929E");

    public static OxyColor Of(string method) =>
        OfMethods[Math.Max(0, Array.IndexOf(MethodCatalog.Names, method)) % OfMethods.Length];

    public static OxyColor Of(Severity severity) =>
        OxyColor.Parse(
            severity switch
            {
                Severity.Warning => "#C1121F",
                Severity.Note => "#E0A030",
                _ => "#A8A8A8",
            }
        );

    public static OxyColor OfReplicate(int index) => OfReplicates[index % OfReplicates.Length];

    /// <summary>Dashes take over when the colours run out.</summary>
    public static int DashOfReplicate(int index) => index / OfReplicates.Length;

    public static string Css(OxyColor colour) => $"#{colour.R:X2}{colour.G:X2}{colour.B:X2}";

    private static OxyColor[] Parse(string colours) => Array.ConvertAll(colours.Split(' '), OxyColor.Parse);
}
