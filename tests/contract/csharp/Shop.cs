// Calls a service through a client generated from openapi.yaml. Usage: dotnet Shop.dll URL
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Org.OpenAPITools.Api;
using Org.OpenAPITools.Client;
using Org.OpenAPITools.Extensions;
using Org.OpenAPITools.Model;

var services = new ServiceCollection();
services.AddLogging().AddApi(api => api
    .AddTokens(new BearerToken("unused"))
    .AddApiHttpClients(client => client.BaseAddress = new Uri(args[0])));
var provider = services.BuildServiceProvider();
var prices = provider.GetRequiredService<IPricesApi>();
var sets = provider.GetRequiredService<IParameterSetsApi>();
var studies = provider.GetRequiredService<IStudiesApi>();
var products = provider.GetRequiredService<IProductsApi>();
var decisions = provider.GetRequiredService<IDecisionsApi>();
var plans = provider.GetRequiredService<IPlansApi>();
var seen = new Dictionary<string, object?>();

var linear = new Demand(Demand.KindEnum.Linear) { Q1 = 2, Q2 = 1 };
var one = new PriceRequest { Parameters = new(linear, 1), T = 0, S = 0.25m };
seen["price"] = Ok(await prices.PriceAsync(one)).VarPrice;
var batch = new PricesRequest([new() { T = 0, S = 0.5m }, new() { T = 2, S = 0.5m }])
{
    ParameterSet = "paper",
    Policy = PricesRequestPolicy.Deterministic,
};
seen["batch"] = Ok(await prices.PricesAsync(batch)).Items
    .Select(item => item.Failure?.Error.Status ?? item.Price!.VarPrice);
seen["volatility"] = Ok(await sets.GetParameterSetAsync("paper")).Parameters.Volatility;
var unknown = await prices.PriceAsync(new() { ParameterSet = "hat", T = 0, S = 1 });
seen["refusal"] = unknown.NotFound()!.Errors[0].Pointer;

var history = Enumerable.Range(0, 30)
    .Select(t => new HistoryRow(t: t, price: 1 + t % 2, sold: (t % 2 == 0 ? 4000 : 1000) + t % 3))
    .ToList();
var fitted = Ok(await studies.CalibrateAsync(new(history) { Kind = CalibrateRequestKind.Isoelastic }));
seen["elasticity"] = fitted.Series[0].Diagnostics.Elasticity;
seen["horizon"] = Ok(await studies.BacktestAsync(new(history) { Horizon = 4 })).Horizon;

object[] ladders =
[
    new[] { 1, 1.5 },
    new PriceRange(min: 1, max: 2, step: 0.5m),
    new Discounts(listPrice: 2, percentOff: [0, 25]) { Endings = [0.25m] },
];
Demand[] demands =
[
    linear,
    new(Demand.KindEnum.Table) { Prices = [1, 2], Rates = [2, 0] },
    new(Demand.KindEnum.Exponential) { ReferencePrice = 1, ReferenceDemand = 2, Elasticity = 2 },
];
var kept = new List<Parameters>();
foreach (var (ladder, demand) in ladders.Zip(demands))
{
    var set = new Parameters(demand, 1) { InitialStock = 1, ReviewEvery = 0.5m, Rules = new(ladder) };
    Check(await sets.PutParameterSetAsync("csharp", set));
    kept.Add(Ok(await sets.GetParameterSetAsync("csharp")).Parameters);
    Check(await sets.PutParameterSetAsync("csharp", kept[^1]));
}
seen["ladders"] = kept.Select(set => set.Rules!.Ladder);
seen["demands"] = kept.Select(set => Demand.KindEnumToJsonValue(set.Demand.Kind));
var risk = new Risk(utility: Risk.UtilityEnum.Exponential, aversion: 1);
Check(await sets.PutParameterSetAsync("csharp", new(linear, 1) { InitialStock = 1, Risk = risk }));
var averse = Ok(await sets.GetParameterSetAsync("csharp")).Parameters;
seen["risk"] = Risk.UtilityEnumToJsonValue(averse.Risk!.Utility);
Check(await sets.DeleteParameterSetAsync("csharp"));

var simulated = Ok(await studies.SimulateAsync(new() { ParameterSet = "paper", Paths = 10, Seed = 1L << 40 }));
seen["strategies"] = simulated.Strategies.Count;
seen["seed"] = simulated.Seed;

var terms = new ProductRequest(startsAt: "2025-01-06", timeUnit: ProductRequest.TimeUnitEnum.Week, currency: "EUR")
{
    Parameters = new(linear, 4) { InitialStock = 9, ReviewEvery = 1, Rules = new(ladders[0]) },
};
Check(await products.PutProductAsync("csharp", terms));
seen["policy"] = Product.PolicyEnumToJsonValue(Ok(await products.GetProductAsync("csharp")).Policy);
terms.Parameters.Members = new(new() { ["S"] = 0.5m, ["M"] = 0.5m });
terms.Parameters.WholeUnits = true;
Check(await products.PutProductAsync("csharp-sizes", terms));
var byMember = new Dictionary<string, decimal> { ["S"] = 1, ["M"] = 2 };
var counts = Ok(await products.AddObservationsAsync(new([
    new(at: "2025-01-13T00:00:00Z", product: "csharp") { Stock = 6, Price = 1.5m, Sold = 3 },
    new(at: "2025-01-13T00:00:00Z", product: "csharp-sizes") { Stocks = byMember, Price = 1.5m, Sold = byMember },
])));
seen["sold"] = counts.Items.Select(item => item.StoredCount!.Sold);
var decided = Ok(await decisions.MakeDecisionsAsync(new([new("csharp"), new("none")]) { At = "2025-01-13T00:00:00Z" }));
seen["decided"] = decided.Items.Select(item => (object?)item.Failure?.Error.Status ?? "decision");
Check(await products.DeleteProductAsync("csharp"));
Check(await products.DeleteProductAsync("csharp-sizes"));

var rows = new List<HistoryRow>();
foreach (var series in new object[] { 7, "coat" })
    for (var t = 0; t < 3; t++)
        rows.Add(new(t: t, price: 80, sold: 20) { Series = series, Stock = 380 - 20 * t });
var plan = Ok(await plans.PlanAsync(new(rows, new(new PercentOff([0, 20, 50]))) { Horizon = 7 }));
seen["planned"] = plan.Items.Select(item => item.Series).Order();

Console.WriteLine(JsonSerializer.Serialize(seen));

static void Check(IApiResponse response)
{
    if (!response.IsSuccessStatusCode) throw new Exception(response.RawContent);
}

static T Ok<T>(IOk<T?> response) where T : class
{
    Check(response);
    return response.Ok()!;
}
