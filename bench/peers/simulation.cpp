// QuantLib's Heston Monte Carlo of a European call. Standard input: v0, kappa, theta, volOfVol, rho, the rate, the
// strike on a spot of 100, the years, the steps and the paths. Prints, for its default scheme (quadratic-exponential
// with martingale correction) and then for Euler's with full truncation: CPU seconds, the price and its standard error.
#include <ql/exercise.hpp>
#include <ql/pricingengines/vanilla/mceuropeanhestonengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <ctime>
#include <iostream>

using namespace QuantLib;

int main() {
    double v0, kappa, theta, volOfVol, rho, rate, strike;
    int years, steps, paths;
    std::cin >> v0 >> kappa >> theta >> volOfVol >> rho >> rate >> strike >> years >> steps >> paths;

    const Date today(2, January, 2025);
    Settings::instance().evaluationDate() = today;
    const auto flat = [&](double level) {
        return Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, level, Actual365Fixed()));
    };
    const Handle<Quote> spot(ext::make_shared<SimpleQuote>(100));

    for (const auto scheme : {HestonProcess::QuadraticExponentialMartingale, HestonProcess::FullTruncation}) {
        const auto process =
            ext::make_shared<HestonProcess>(flat(rate), flat(0), spot, v0, kappa, theta, volOfVol, rho, scheme);
        VanillaOption call(ext::make_shared<PlainVanillaPayoff>(Option::Call, strike),
                           ext::make_shared<EuropeanExercise>(today + 365 * years));
        call.setPricingEngine(
            MakeMCEuropeanHestonEngine<PseudoRandom>(process).withSteps(steps).withSamples(paths).withSeed(1));
        const std::clock_t start = std::clock();
        const double price = call.NPV();
        std::cout << double(std::clock() - start) / CLOCKS_PER_SEC << ' ' << price << ' ' << call.errorEstimate() << '\n';
    }
}
