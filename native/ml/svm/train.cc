// The five kinds of machine, each put as a problem for the one solver (Chang and Lin, 2011).
#include "ml/svm/solver.h"
#include "runtime/kernel.h"

namespace cv::svm {
namespace {

enum Kind { kCSvc = 100, kNuSvc, kOneClass, kEpsSvr, kNuSvr };

struct Problem {
  Rows first, second;
  f64 firstCost, secondCost;

  size_t samples() const { return first.count + second.count; }
};

struct Settings {
  int kind;
  f64 nu, p;
  Stop stop;
};

// Gives the first variables of `side` the value `bound` until their sum is `variables × bound`.
void fill(Side& side, f64 variables, f64 bound) {
  for (size_t i = 0; i < side.count && i < variables; i++) {
    side.beta[i] = std::min(1.0, variables - i) * bound;
  }
}

// Each of these writes a coefficient for each sample, and returns rho.

f64 separate(Gram& gram, const Problem& problem, const Settings& settings, f64* coefficients) {
  const bool byNu = settings.kind == kNuSvc;
  Side sides[] = {
      {0, problem.first.count, 0, byNu ? 1 : problem.firstCost},
      {problem.first.padded(), problem.second.count, byNu ? -1 : -problem.secondCost, 0}};
  if (byNu) {
    fill(sides[0], settings.nu * problem.samples() / 2, 1);
    fill(sides[1], settings.nu * problem.samples() / 2, -1);
    startFromBeta(gram, sides);
  } else {
    std::fill(sides[0].gradient.begin(), sides[0].gradient.end(), 1);
    std::fill(sides[1].gradient.begin(), sides[1].gradient.end(), -1);
  }
  solve(gram, sides, byNu, settings.stop);

  f64 constant = level(sides), margin = 1;
  if (byNu) {
    const f64 first = level({&sides[0], 1}), second = level({&sides[1], 1});
    constant = (first + second) / 2;
    // Where ν is too small for classes that overlap, there is no margin to scale by.
    if (second > first) margin = (second - first) / 2;
  }
  for (const Side& side : sides) {
    for (size_t i = 0; i < side.count; i++) *coefficients++ = side.beta[i] / margin;
  }
  return -constant / margin;
}

f64 enclose(Gram& gram, const Problem& problem, const Settings& settings, f64* coefficients) {
  Side sides[] = {{0, problem.first.count, 0, 1}};
  fill(sides[0], settings.nu * problem.first.count, 1);
  startFromBeta(gram, sides);
  solve(gram, sides, false, settings.stop);
  std::copy_n(sides[0].beta.data(), sides[0].count, coefficients);
  return -level(sides);
}

f64 regress(Gram& gram, const Problem& problem, const Settings& settings, const Input& responses,
            f64* coefficients) {
  const bool byNu = settings.kind == kNuSvr;
  const size_t count = problem.first.count;
  const f64 cost = problem.firstCost, tube = byNu ? 0 : settings.p;
  Side sides[] = {{0, count, 0, cost}, {0, count, -cost, 0}};
  for (size_t i = 0; i < count; i++) {
    const f64 response = *responses.row<f32>(problem.first.first + i);
    sides[0].gradient[i] = response - tube;
    sides[1].gradient[i] = response + tube;
  }
  if (byNu) {
    // The two sides cancel, so the gradients stay as they are.
    fill(sides[0], settings.nu * count / 2, cost);
    fill(sides[1], settings.nu * count / 2, -cost);
  }
  solve(gram, sides, byNu, settings.stop);
  for (size_t i = 0; i < count; i++) coefficients[i] = sides[0].beta[i] + sides[1].beta[i];
  return byNu ? -(level({&sides[0], 1}) + level({&sides[1], 1})) / 2 : -level(sides);
}

Problem readProblem(const f64* fields, size_t samples, bool twoClasses) {
  const auto rows = [&](f64 first, f64 count) {
    require(first >= 0 && count >= 1 && first + count <= samples, "a class lies outside samples");
    return Rows{static_cast<size_t>(first), static_cast<size_t>(count)};
  };
  const Rows second = twoClasses ? rows(fields[3], fields[4]) : Rows{0, 0};
  return {rows(fields[0], fields[1]), second, fields[2], fields[5]};
}

// Each row of `problems` holds the first row, the row count and the cost C of one class and then of
// another, which only classifiers read. For each, the result has rho and a coefficient per sample.
std::vector<f64> svmTrain(Input samples, Input responses, Input problems, int kind, Numbers kernel,
                          f64 nu, f64 p, int maxCount, f64 epsilon, f64 cacheBytes) {
  require(samples.is<f32>(1) && !samples.empty(), "samples are rows of floats");
  require(problems.is<f64>(1) && problems.cols == 6, "a problem is six numbers");
  require(kind >= kCSvc && kind <= kNuSvr, "the kind of machine is unknown");
  require(kind < kEpsSvr ||
              (responses.is<f32>(1) && responses.rows == samples.rows && responses.cols == 1),
          "regression needs a response for each sample");
  const Similarity similarity(kernel, samples.cols);
  const Settings settings{kind, nu, p, {maxCount, epsilon}};

  std::vector<Problem> all;
  std::vector<size_t> starts;
  u64 length = 0;
  f64 work = 0;
  for (int i = 0; i < problems.rows; i++) {
    all.push_back(readProblem(problems.row<f64>(i), samples.rows, kind < kOneClass));
    starts.push_back(length);
    length += 1 + all[i].samples();
    work += similarity.work() * all[i].samples() * all[i].samples() / kTileWidth;
  }
  require(length < SIZE_MAX / 16, "out of memory");

  std::vector<f64> results(length);
  const f64 share = cacheBytes / std::clamp(problems.rows, 1, threadCount());
  parallelTasks(problems.rows, work, [&](int i) {
    Gram gram(samples, all[i].first, all[i].second, similarity, share);
    f64* const rho = &results[starts[i]];
    if (kind < kOneClass) *rho = separate(gram, all[i], settings, rho + 1);
    else if (kind == kOneClass) *rho = enclose(gram, all[i], settings, rho + 1);
    else *rho = regress(gram, all[i], settings, responses, rho + 1);
  });
  return results;
}

CV_KERNEL(svmTrain);

}  // namespace
}  // namespace cv::svm
