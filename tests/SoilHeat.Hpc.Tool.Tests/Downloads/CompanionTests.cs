using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Downloads;

/// <summary>What a download holds beside its data, and downloads of several releases.</summary>
public sealed class CompanionTests : Workspace
{
    private const string Licence = "Licence and attribution\n\n1. Cite each site.\n2. Share alike.\n3. No warranty.\n";
    private const string Badm = "SITE_ID,GROUP_ID,VARIABLE_GROUP,VARIABLE,DATAVALUE\nDE-Tst,1,GRP_IGBP,IGBP,GRA\n";
    private const string Product = "DE-Tst_FLUXNET_FLUXMET_HH";
    private const string Neon = "NEON.D10.CPER.DP1.00040.001.001.501.030.SHF_30min.2024-06";

    [Fact]
    public void A_FLUXNET_download_is_one_site()
    {
        Write(
            "a.zip",
            Zip(
                ($"ICOS_{Product}_2024-2024_v1.3_r1.csv", AmeriFlux()),
                ("ICOS_DE-Tst_FLUXNET_FLUXMET_DD_2024-2024_v1.3_r1.csv", "TIMESTAMP,G_F_MDS\n20240611,1\n"),
                ("ICOS_DE-Tst_FLUXNET_BIF_2024-2024_v1.3_r1.csv", Badm),
                ("ICOS_DE-Tst_FLUXNET_ERA5_HH_2024-2024_v1.3_r1.csv", "x"),
                ("README.txt", "Read me\n"),
                ("DATA_POLICY_LICENSE_AND_INSTRUCTIONS.txt", Licence)
            )
        );
        FormatTests.IsClean(Echo("~/a.zip").Succeeds("Passed over", "DATA_POLICY"));
    }

    [Fact]
    public void An_ICOS_archive_is_one_site()
    {
        string[] tables = ["SITEINFO", "VARINFO_METEOSENS", "ANCILLARY"];
        Write(
            "a.zip",
            Zip([
                ("ICOSETC_DE-Tst_METEOSENS_L2.csv", AmeriFlux()),
                .. tables.Select(table => ($"ICOSETC_DE-Tst_{table}_L2.csv", Badm)),
            ])
        );
        FormatTests.IsClean(Echo("~/a.zip"));
    }

    [Theory]
    [InlineData("CC-BY-4.0.txt", Licence)]
    [InlineData("!TOC.csv", "File name,PID\na.csv,11676/x\n")]
    [InlineData("requested_files_manifest_20240611.csv", "file,size,date\na.csv,12,2024-06-11 10:00\n")]
    [InlineData("list of variables.csv", "name,unit\nG,W m-2\n")]
    public void A_document_is_no_site_in_a_folder_or_among_the_arguments(string name, string text)
    {
        Write("in/meadow.csv", AmeriFlux());
        Write($"in/{name}", text);
        FormatTests.IsClean(Echo("~/in"));
        FormatTests.IsClean(
            Run("process ~/in/meadow.csv --plate-depth 0 --diffusivity 4e-7 --out -", PathOf($"in/{name}"))
        );
    }

    [Theory]
    [InlineData("meadow.txt")]
    [InlineData("soil_variables.csv")]
    [InlineData("licence_farm.csv")]
    public void A_time_series_is_a_site_whatever_its_name(string name)
    {
        Write("in/other.csv", AmeriFlux());
        Write($"in/{name}", AmeriFlux());
        Run($"process ~/in {Soil} --out ~/out").Succeeds("2 sites done");
    }

    [Fact]
    public void Numbers_that_cannot_be_read_still_fail()
    {
        Write("in/other.csv", AmeriFlux());
        Write("in/meadow.txt", Lines("a,b", n => $"{n},{Plate(n)}"));
        Run($"process ~/in {Soil} --out ~/out").Fails("meadow.txt: no header with a time column");
    }

    [Theory]
    [InlineData($"ICOS_{Product}_2024-2024_v1.3_r1", $"ICOS_{Product}_2024-2024_v1.3_r2")]
    [InlineData($"EUF_{Product}_2024-2024_v1.3_r9", $"EUF_{Product}_2024-2024_v1.3_r10")]
    [InlineData($"TERN_{Product}_2024-2024_v1.3_r2", $"TERN_{Product}_2024-2024_v1.4_r1")]
    [InlineData($"AMF_{Product}_2020-2024_v1.3_r1", $"AMF_{Product}_2020-2025_v1.3_r1")]
    [InlineData("FLX_DE-Tst_FULLSET_HH_2020-2024_beta-3", "FLX_DE-Tst_FULLSET_HH_2020-2024_beta-4")]
    [InlineData($"{Neon}.basic.20240701T120000Z", $"{Neon}.expanded.20250101T000000Z")]
    public void A_later_release_replaces_an_earlier_one(string earlier, string later)
    {
        // The earlier one is a day longer, which shows if it fills any gap.
        Write($"in/{earlier}.csv", AmeriFlux(..(Steps + 48), ("G", n => Plate(n) / 2)));
        Write($"in/{later}.csv", AmeriFlux(("G", Plate)));
        FormatTests.IsClean(Echo("~/in").Succeeds($"{earlier}.csv was left out"));
    }

    [Fact]
    public void A_later_release_of_fewer_years_goes_first()
    {
        Write($"in/ICOS_{Product}_2020-2024_v1.3_r1.csv", AmeriFlux(("G", n => Plate(n) + (n >= 180 ? 5 : 0))));
        Write($"in/ICOS_{Product}_2024-2024_v1.3_r2.csv", AmeriFlux(96..Steps, ("G", Plate)));
        FormatTests.IsClean(Echo("~/in"));
    }
}
