using System.Globalization;
using System.Runtime.Intrinsics;
using System.Text;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Results;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>The fast paths for numbers, against the runtime's own.</summary>
public sealed class NumberTextTests
{
    [Fact]
    public void Parsing_equals_the_runtimes_bit_for_bit()
    {
        var (random, parser, fast) = (new Random(1), new NumberParser(new()), 0);
        for (var trial = 0; trial < 300_000; trial++)
        {
            var cell = random.GetString(
                trial % 2 == 0 ? "0123456789012345678901234567890123456789...-" : "0123456789.-+e/:İĮ",
                random.Next(1, trial % 3 == 0 ? 20 : 11)
            );
            var isNumber = double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var expected);
            expected = expected is -999 or -9999 or -99999 or -6999 or -7999 or -999.9 or -9999.9
                ? double.NaN
                : expected;
            if (cell is "-" or "--" or ".")
            {
                continue;
            }

            Assert.Equal((cell, isNumber), (cell, parser.TryParse(cell, out var value)));
            Assert.Equal((cell, expected), (cell, isNumber ? value : expected));
            var bytes = Encoding.UTF8.GetBytes(cell);
            byte[] line = [.. "-1.2345678901234,"u8, .. bytes];
            var tail = Vector128.Create(line, line.Length - NumberParser.TailLength);
            if (parser.TryParsePlain(tail, bytes[0], bytes.Length, out value))
            {
                Assert.Equal((cell, true, expected), (cell, isNumber, value));
                fast++;
            }
        }

        Assert.True(fast > 50_000);
    }

    [Fact]
    public void Columns_parse_as_single_cells_do()
    {
        var random = new Random(4);
        string Cell() =>
            random.Next(12) switch
            {
                0 => random.GetString("0123456789.-", random.Next(20)),
                1 => random.GetItems(["-9999", "-9999.0", "-999.9", "-0.0", ".5", "-.5", "5.", "-"], 1)[0],
                _ => ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(8))).ToString(
                    $"F{random.Next(9)}",
                    CultureInfo.InvariantCulture
                ),
            };
        var parser = new NumberParser(new());
        for (var trial = 0; trial < 5000; trial++)
        {
            var cells = Enumerable.Range(0, 13).Select(_ => Cell()).ToArray();
            var lines = cells.Prepend("").Select(cell => $"-1.5,{cell}{(trial % 2 == 0 ? "\n" : "\r\n")}");
            using var bytes = new ByteWindow(new MemoryStream(Encoding.UTF8.GetBytes(string.Concat(lines))), "");
            using var rows = new PlainRows(bytes, Encoding.UTF8, ',', 1);
            rows.Next();
            var values = new double[cells.Length];
            var count = rows.ReadNumbers(1, parser, values);
            var expected = cells
                .Select(cell => (IsNumber: parser.TryParse(cell, out var value), Value: value))
                .TakeWhile(cell => cell.IsNumber)
                .Select(cell => BitConverter.DoubleToInt64Bits(cell.Value));
            Assert.Equal(expected, values[..count].Select(BitConverter.DoubleToInt64Bits));
        }
    }

    [Fact]
    public void A_column_of_short_cells_is_read_up_to_its_one_odd_cell_as_the_runtime_does()
    {
        var random = new Random(5);
        string Short() =>
            ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(4))).ToString(
                $"F{random.Next(4)}",
                CultureInfo.InvariantCulture
            );
        for (var trial = 0; trial < 20_000; trial++)
        {
            var cells = Enumerable.Range(0, 19).Select(_ => Short()).ToArray();
            var oddRow = random.Next(cells.Length);
            cells[oddRow] = random.GetString("0123456789..--/:", random.Next(3, 11));
            var isNumber = double.TryParse(cells[oddRow], CultureInfo.InvariantCulture, out var odd);
            if (odd is -999 or -9999 or -6999 or -7999)
            {
                continue;
            }

            var text = string.Concat(cells.Prepend("").Select(cell => $"{cell},-1.5\n"));
            using var bytes = new ByteWindow(new MemoryStream(Encoding.UTF8.GetBytes(text)), "");
            using var rows = new PlainRows(bytes, Encoding.UTF8, ',', 1);
            rows.Next();
            var values = new double[cells.Length];
            var count = rows.ReadNumbers(0, new NumberParser(new()), values);

            var numbers = isNumber ? cells : cells[..oddRow];
            Assert.Equal(numbers.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)), values[..count]);
        }
    }

    [Theory]
    [InlineData("1.234", true)]
    [InlineData("-9999.0", false)]
    [InlineData("1234", false)]
    public void A_point_among_short_cells_conflicts_with_a_comma_unless_it_is_in_a_missing_code(
        string cell,
        bool isRefused
    )
    {
        string[] cells = ["", "7", "7", "7", "7", "7", cell, "7", "7", "1,5"];
        var text = string.Concat(cells.Select(one => $"0;{one}\n"));
        using var bytes = new ByteWindow(new MemoryStream(Encoding.UTF8.GetBytes(text)), "");
        using var rows = new PlainRows(bytes, Encoding.UTF8, ';', 1);
        rows.Next();
        var parser = new NumberParser(new());
        var values = new double[9];

        Assert.Equal(9, rows.ReadNumbers(1, parser, values));
        Assert.Equal(cell[0] == '-', double.IsNaN(values[5]));
        Assert.Equal(isRefused, Record.Exception(() => parser.RequireOneMark("file")) is InputException);
    }

    [Fact]
    public void Columns_of_stamps_parse_as_the_runtime_does()
    {
        var random = new Random(8);
        string[] odd = ["202402292400", "202402291260", "202402292500", "202402301200", "20240229120", "20240229 200"];
        for (var trial = 0; trial < 2000; trial++)
        {
            var start = new DateTime(2024, 2, 28).AddMinutes(random.Next(3000));
            var times = Enumerable.Range(0, 80).Select(row => start.AddMinutes(31 * row)).ToArray();
            var cells = times.Select(time => time.ToString("yyyyMMddHHmm", CultureInfo.InvariantCulture)).ToArray();
            var oddRow = random.Next(cells.Length);
            cells[oddRow] = odd[trial % odd.Length];
            times[oddRow] = new DateTime(2024, 3, 1);

            var lines = cells.Prepend("t").Select(cell => $"1,{cell}{(trial % 4 == 0 ? "\r\n" : "\n")}");
            using var bytes = new ByteWindow(new MemoryStream(Encoding.UTF8.GetBytes(string.Concat(lines))), "");
            using var rows = new PlainRows(bytes, Encoding.UTF8, ',', 1);
            rows.Next();
            var ticks = new long[cells.Length];
            var count = rows.ReadStamps(1, 2, new StampParser(new()), ticks);

            // Of the odd ones only 24:00 is a time.
            var expected = cells[oddRow] == odd[0] ? times : times[..oddRow];
            Assert.Equal(expected.Select(time => time.Ticks), ticks[..count]);
        }
    }

    [Fact]
    public void Formatting_equals_decimal_rounding()
    {
        var random = new Random(2);
        double[] values =
        [
            0,
            -1e-13,
            9.9999999999999,
            -99999.99996,
            1e8,
            .. Enumerable.Range(0, 20_000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-5, 6))),
        ];
        for (var digits = 0; digits <= 9; digits++)
        {
            using var text = new StringWriter();
            TableWriter.Print(
                text,
                [
                    [new NumberColumn("x", [.. values, double.NaN], digits)],
                ],
                default
            );
            var expected = values
                .Select(value => value.ToString($"F{digits}", CultureInfo.InvariantCulture))
                .Select(cell => cell.Any(c => c > '0') ? cell : cell.TrimStart('-'));
            Assert.Equal([.. expected, "-9999"], new Table(text.ToString()).Texts("x"));
        }
    }
}
