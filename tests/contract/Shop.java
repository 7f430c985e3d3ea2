// Calls a service through a client generated from openapi.yaml. Usage: java Shop URL
import java.math.BigDecimal;
import java.util.*;
import org.openapitools.client.*;
import org.openapitools.client.api.*;
import org.openapitools.client.model.*;

public class Shop {
  static final ApiClient client = new ApiClient();
  static final Map<String, Object> seen = new HashMap<>();
  static final Demand LINEAR = new Demand().kind(Demand.KindEnum.LINEAR).q1(n(2)).q2(n(1));

  public static void main(String[] args) throws Exception {
    client.updateBaseUri(args[0]);
    prices();
    studies();
    sets();
    products();
    plan();
    System.out.println(client.getObjectMapper().writeValueAsString(seen));
  }

  static BigDecimal n(double value) {
    return BigDecimal.valueOf(value);
  }

  static PriceRequest at(double t, double s) {
    return new PriceRequest().t(n(t)).s(n(s));
  }

  static Parameters set(Demand demand, double horizon) {
    return new Parameters().demand(demand).horizon(n(horizon));
  }

  static void prices() throws Exception {
    var api = new PricesApi(client);
    seen.put("price", api.price(at(0, 0.25).parameters(set(LINEAR, 1))).getPrice());
    var batch = new PricesRequest().parameterSet("paper").policy(PricesRequestPolicy.DETERMINISTIC);
    var items = api.prices(batch.items(List.of(at(0, 0.5), at(2, 0.5)))).getItems();
    seen.put("batch", items.stream().map(item -> item.getActualInstance() instanceof BatchFailure failure
        ? failure.getError().getStatus() : ((Price) item.getActualInstance()).getPrice()).toList());
    try {
      api.price(at(0, 1).parameterSet("hat"));
    } catch (ApiException refusal) {
      var problem = client.getObjectMapper().readValue(refusal.getResponseBody(), Problem.class);
      seen.put("refusal", problem.getErrors().get(0).getPointer());
    }
  }

  static void studies() throws Exception {
    var api = new StudiesApi(client);
    var history = new ArrayList<HistoryRow>();
    for (int t = 0; t < 30; t++) {
      history.add(new HistoryRow().t(n(t)).price(n(1 + t % 2)).sold(n((t % 2 == 0 ? 4000 : 1000) + t % 3)));
    }
    var fit = new CalibrateRequest().history(history).kind(CalibrateRequestKind.ISOELASTIC);
    var fitted = api.calibrate(StudiesApi.APICalibrateRequest.newBuilder().calibrateRequest(fit).build());
    seen.put("elasticity", fitted.getSeries().get(0).getDiagnostics().getElasticity());
    var replay = new BacktestRequest().history(history).horizon(4);
    var replayed = api.backtest(StudiesApi.APIBacktestRequest.newBuilder().backtestRequest(replay).build());
    seen.put("horizon", replayed.getHorizon());
    var simulated = api.simulate(new SimulateRequest().parameterSet("paper").paths(10).seed(1L << 40));
    seen.put("strategies", simulated.getStrategies().size());
    seen.put("seed", simulated.getSeed());
  }

  static void sets() throws Exception {
    var api = new ParameterSetsApi(client);
    seen.put("volatility", api.getParameterSet("paper").getParameters().getVolatility());
    var ladders = List.of(
        List.of(1, 1.5),
        new PriceRange().min(n(1)).max(n(2)).step(n(0.5)),
        new Discounts().listPrice(n(2)).percentOff(List.of(n(0), n(25))).endings(List.of(n(0.25))));
    var demands = List.of(
        LINEAR,
        new Demand().kind(Demand.KindEnum.TABLE).prices(List.of(n(1), n(2))).rates(List.of(n(2), n(0))),
        new Demand().kind(Demand.KindEnum.EXPONENTIAL).referencePrice(n(1)).referenceDemand(n(2)).elasticity(n(2)));
    var kept = new ArrayList<Parameters>();
    for (int i = 0; i < 3; i++) {
      var set = set(demands.get(i), 1).initialStock(n(1)).reviewEvery(n(0.5));
      api.putParameterSet("java", set.rules(new Rules().ladder(ladders.get(i))), null, null);
      kept.add(api.getParameterSet("java").getParameters());
      api.putParameterSet("java", kept.get(i), null, null);
    }
    seen.put("ladders", kept.stream().map(set -> set.getRules().getLadder()).toList());
    seen.put("demands", kept.stream().map(set -> set.getDemand().getKind()).toList());
    var risk = new Risk().utility(Risk.UtilityEnum.EXPONENTIAL).aversion(n(1));
    var averse = api.putParameterSet("java", set(LINEAR, 1).initialStock(n(1)).risk(risk), null, null);
    seen.put("risk", averse.getParameters().getRisk().getUtility());
    api.deleteParameterSet("java", null, null);
  }

  static void products() throws Exception {
    var api = new ProductsApi(client);
    var set = set(LINEAR, 4).initialStock(n(9)).reviewEvery(n(1)).rules(new Rules().ladder(List.of(1, 1.5)));
    var terms = new ProductRequest().parameters(set)
        .startsAt("2025-01-06").timeUnit(ProductRequest.TimeUnitEnum.WEEK).currency("EUR");
    seen.put("policy", api.putProduct("java", terms, null, null).getPolicy());
    set.members(new Members().shares(Map.of("S", n(0.5), "M", n(0.5)))).wholeUnits(true);
    api.putProduct("java-sizes", terms, null, null);
    var byMember = Map.of("S", n(1), "M", n(2));
    var counts = api.addObservations(new CountsRequest().items(List.of(
        new ProductCount().product("java").at("2025-01-13T00:00:00Z").price(n(1.5)).stock(n(6)).sold(3),
        new ProductCount().product("java-sizes").at("2025-01-13T00:00:00Z").price(n(1.5)).stocks(byMember).sold(byMember))));
    seen.put("sold", counts.getItems().stream().map(item -> ((StoredCount) item.getActualInstance()).getSold()).toList());
    var asked = List.of(new ProductDecision().product("java"), new ProductDecision().product("none"));
    var decided = new DecisionsApi(client).makeDecisions(new DecisionsRequest().at("2025-01-13T00:00:00Z").items(asked), null);
    seen.put("decided", decided.getItems().stream().map(item -> item.getActualInstance() instanceof BatchFailure failure
        ? failure.getError().getStatus() : "decision").toList());
    api.deleteProduct("java", null, null);
    api.deleteProduct("java-sizes", null, null);
  }

  static void plan() throws Exception {
    var rules = new RangeRules().ladder(new PercentOff().percentOff(List.of(n(0), n(20), n(50))));
    var request = new PlanRequest().rules(rules).horizon(n(7));
    for (Object series : List.of(7, "coat")) {
      for (int t = 0; t < 3; t++) {
        request.addHistoryItem(new HistoryRow().series(series).t(n(t)).price(n(80)).sold(n(20)).stock(n(380 - 20 * t)));
      }
    }
    var plan = new PlansApi(client).plan(PlansApi.APIPlanRequest.newBuilder().planRequest(request).build());
    seen.put("planned", plan.getItems().stream().map(PlanItem::getSeries).sorted().toList());
  }
}
