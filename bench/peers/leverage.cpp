// QuantLib's Monte Carlo calibration of a leverage over one year, on a spot of 1 with no rates. Standard input: v0, kappa,
// theta, volOfVol, rho, the steps and the particles; a count and that many strikes; for each step the local vols at
// those strikes. Prints the CPU seconds, and then a line for each step with the leverage at those strikes.
#include <ql/version.hpp>
#if __has_include(<ql/models/equity/hestonslvmcmodel.hpp>)
#include <ql/models/equity/hestonslvmcmodel.hpp>
#else
#include <ql/experimental/models/hestonslvmcmodel.hpp>
#endif
#include <ql/models/marketmodels/browniangenerators/mtbrowniangenerator.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <ctime>
#include <iostream>

using namespace QuantLib;

int main() {
    double v0, kappa, theta, volOfVol, rho;
    Size steps, particles, strikeCount;
    std::cin >> v0 >> kappa >> theta >> volOfVol >> rho >> steps >> particles >> strikeCount;
    std::vector<Real> strikes(strikeCount);
    for (auto& strike : strikes) std::cin >> strike;
    std::vector<Time> times(steps);
    const auto vols = ext::make_shared<Matrix>(strikeCount, steps);
    for (Size step = 0; step < steps; step++) {
        times[step] = double(step) / steps;
        for (Size at = 0; at < strikeCount; at++) std::cin >> (*vols)[at][step];
    }

    const Date today(2, January, 2025);
    Settings::instance().evaluationDate() = today;
    const Handle<YieldTermStructure> zero(ext::make_shared<FlatForward>(today, 0.0, Actual365Fixed()));
    const Handle<Quote> spot(ext::make_shared<SimpleQuote>(1));
    const auto localVol = ext::make_shared<FixedLocalVolSurface>(today, times, strikes, vols, Actual365Fixed());
    localVol->enableExtrapolation();
    const auto process = ext::make_shared<HestonProcess>(zero, zero, spot, v0, kappa, theta, volOfVol, rho);
    const Size defaultBins = 201;
    const HestonSLVMCModel model(Handle<LocalVolTermStructure>(localVol),
                                 Handle<HestonModel>(ext::make_shared<HestonModel>(process)),
                                 ext::make_shared<MTBrownianGeneratorFactory>(1), today + 365, steps, defaultBins, particles);

    const std::clock_t start = std::clock();
    const auto leverage = model.leverageFunction();
    std::cout << double(std::clock() - start) / CLOCKS_PER_SEC << '\n';
    for (const Time time : times) {
        for (const Real strike : strikes) std::cout << leverage->localVol(time, strike, true) << ' ';
        std::cout << '\n';
    }
}
