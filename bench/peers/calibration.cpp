// QuantLib's Levenberg-Marquardt fits of Heston and Bates, on its fastest engine for each, to a surface read from
// standard input: the spot, the starting parameters of both models, then a line a quote (days, zero rate, strike, vol).
// Prints, for each model, the CPU seconds of the fit and its root mean square error in vol.
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/models/equity/batesmodel.hpp>
#include <ql/models/equity/hestonmodelhelper.hpp>
#include <ql/pricingengines/vanilla/batesengine.hpp>
#include <ql/pricingengines/vanilla/exponentialfittinghestonengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/termstructures/yield/zerocurve.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <ctime>
#include <iostream>

using namespace QuantLib;

struct Row {
    int days;
    double rate, strike, vol;
};

struct Market {
    Handle<Quote> spot;
    Handle<YieldTermStructure> rates, dividends;
    std::vector<Row> rows;
};

Market readMarket(double spot) {
    const Date today(5, July, 2002);
    Settings::instance().evaluationDate() = today;
    std::vector<Row> rows;
    for (Row row; std::cin >> row.days >> row.rate >> row.strike >> row.vol;) rows.push_back(row);
    std::vector<Date> dates{today};
    std::vector<Rate> rates{rows.front().rate};
    for (const Row& row : rows) {
        if (today + row.days == dates.back()) continue;
        dates.push_back(today + row.days);
        rates.push_back(row.rate);
    }
    return {Handle<Quote>(ext::make_shared<SimpleQuote>(spot)),
            Handle<YieldTermStructure>(ext::make_shared<ZeroCurve>(dates, rates, Actual365Fixed())),
            Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, 0.0, Actual365Fixed())), rows};
}

void fit(const std::string& name, CalibratedModel& model, const ext::shared_ptr<PricingEngine>& engine,
         const Market& market) {
    std::vector<ext::shared_ptr<CalibrationHelper>> helpers;
    for (const Row& row : market.rows) {
        auto helper = ext::make_shared<HestonModelHelper>(
            Period(row.days, Days), NullCalendar(), market.spot, row.strike,
            Handle<Quote>(ext::make_shared<SimpleQuote>(row.vol)), market.rates, market.dividends,
            BlackCalibrationHelper::ImpliedVolError);
        helper->setPricingEngine(engine);
        helpers.push_back(helper);
    }
    LevenbergMarquardt optimiser(1e-8, 1e-8, 1e-8);
    const std::clock_t started = std::clock();
    model.calibrate(helpers, optimiser, EndCriteria(400, 40, 1e-8, 1e-8, 1e-8));
    const double seconds = double(std::clock() - started) / CLOCKS_PER_SEC;
    double squares = 0;
    for (const auto& helper : helpers) squares += std::pow(helper->calibrationError(), 2);
    std::cout << name << ' ' << seconds << ' ' << std::sqrt(squares / helpers.size()) << std::endl;
}

int main() {
    double spot, h[5], b[8];
    std::cin >> spot;
    for (double& parameter : h) std::cin >> parameter;
    for (double& parameter : b) std::cin >> parameter;
    const Market market = readMarket(spot);

    auto heston = ext::make_shared<HestonModel>(
        ext::make_shared<HestonProcess>(market.rates, market.dividends, market.spot, h[0], h[1], h[2], h[3], h[4]));
    fit("heston", *heston, ext::make_shared<ExponentialFittingHestonEngine>(heston), market);

    auto bates = ext::make_shared<BatesModel>(ext::make_shared<BatesProcess>(
        market.rates, market.dividends, market.spot, b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7]));
    fit("bates", *bates, ext::make_shared<BatesEngine>(bates, 64), market);
}
