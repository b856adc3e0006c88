using System.Numerics.Tensors;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>
/// The recipe for one finite value per step. Equal recipes give equal values, so the sets of a sweep that name the same
/// series share it, and it is computed only when a kernel needs it.
/// </summary>
internal abstract record Series : Basis
{
    /// <summary>False if it belongs to one set alone, so that keeping it would gain nothing.</summary>
    public virtual bool IsShared => true;

    public override IEnumerable<Series> Rows() => [this];

    /// <summary>Values that are known already. They are told apart by their array, which must not change.</summary>
    public static Series Of(double[] values) => new Known(values);

    public Series Times(Series other) => new Product(this, other);

    public Series Minus(Series other) => new Difference(this, other);

    /// <summary>The running mean over a day.</summary>
    public Series DailyMean() => new RunningDailyMean(this);

    /// <summary>The change per second; 0 where too few steps are known to take it.</summary>
    public Series Rate(TimeDifference difference) => new RateOfChange(this, difference);

    /// <summary>The values, which nobody may change. Other series come from the store.</summary>
    public abstract double[] Compute(SeriesStore store);

    private sealed record Known(double[] Values) : Series
    {
        public override double[] Compute(SeriesStore store) => Values;
    }

    private sealed record Product(Series First, Series Second) : Series
    {
        public override bool IsShared => First.IsShared && Second.IsShared;

        public override double[] Compute(SeriesStore store)
        {
            var product = store.NewArray();
            TensorPrimitives.Multiply(store.Get(First), store.Get(Second), product);
            return product;
        }
    }

    private sealed record Difference(Series First, Series Second) : Series
    {
        public override double[] Compute(SeriesStore store)
        {
            var difference = store.NewArray();
            TensorPrimitives.Subtract(store.Get(First), store.Get(Second), difference);
            return difference;
        }
    }

    private sealed record RunningDailyMean(Series Input) : Series
    {
        public override double[] Compute(SeriesStore store) => RunningMean.Centred(store.Get(Input), store.Time.PerDay);
    }

    private sealed record RateOfChange(Series Input, TimeDifference Scheme) : Series
    {
        public override double[] Compute(SeriesStore store)
        {
            var rates = HeatStorage.Rates(store.Get(Input), store.Time.Count, store.Time.Step, Scheme);
            if (double.IsNaN(rates[0]))
            {
                rates[0] = 0;
            }

            return rates;
        }
    }
}
