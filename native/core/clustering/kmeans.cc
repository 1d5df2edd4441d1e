// Lloyd's iteration for k-means. It draws from the generator as OpenCV does, and so starts from the
// same centres for the same seed.
#include <bit>

#include "core/clustering/samples.h"
#include "core/random/generator.h"
#include "runtime/kernel.h"

namespace cv::clustering {
namespace {

// OpenCV's KMEANS_* values.
enum Flags { kUseInitialLabels = 1, kPlusPlus = 2 };

class Clusters {
 public:
  Clusters(const Samples& samples, size_t count)
      : samples_(samples),
        count_(count),
        centres_(count * samples.dims, 0),
        sums_(count * samples.dims),
        sizes_(count),
        labels_(samples.blocks * Samples::kBlock, 0),
        previous_(labels_.size(), 0),
        distances_(samples) {}

  f32* centre(size_t k) const { return &centres_[k * samples_.dims]; }
  i32& label(size_t i) const { return labels_[i]; }

  // Anywhere in the bounding box of the samples, or a little outside it.
  void scatterCentres(Generator& generator) {
    for (size_t i = 0; i < centres_.size(); i++) centres_[i] = generator.nextFloat();
    const f32 margin = 1.0f / samples_.dims;
    for (size_t j = 0; j < samples_.dims; j++) {
      const auto [low, high] = samples_.range(j);
      for (size_t k = 0; k < count_; k++) {
        centre(k)[j] = (centre(k)[j] * (1 + 2 * margin) - margin) * (high - low) + low;
      }
    }
  }

  // Arthur and Vassilvitskii, "k-means++: the advantages of careful seeding" (2007), taking the
  // best of three draws for each centre.
  void spreadCentres(Generator& generator) {
    constexpr size_t kTrials = 3;
    using Distances = Samples::Distances;
    Distances trials[kTrials] = {Distances(samples_), Distances(samples_), Distances(samples_)};
    std::copy_n(samples_[generator.next() % samples_.count], samples_.dims, centre(0));
    samples_.distancesFrom({centre(0)}, nullptr, &distances_);
    f64 total = distances_.total();
    for (size_t k = 1; k < count_; k++) {
      const f32* candidates[kTrials];
      for (const f32*& candidate : candidates)
        candidate = samples_[sampleAt(generator.nextDouble() * total)];
      samples_.distancesFrom(candidates, distances_.each.data(), trials);
      const f64 totals[kTrials] = {trials[0].total(), trials[1].total(), trials[2].total()};
      const size_t best = std::min_element(totals, totals + kTrials) - totals;
      std::copy_n(candidates[best], samples_.dims, centre(k));
      std::swap(distances_, trials[best]);
      total = totals[best];
    }
  }

  void labelSamples() {
    std::swap(labels_, previous_);
    samples_.label(centres_.data(), count_, labels_.data());
  }

  // Moves each centre to the mean of its samples, and returns the square of the longest move.
  // Unless `afresh`, only the samples whose labels have just changed are visited.
  f64 moveCentres(bool afresh) {
    if (afresh) tally();
    else tallyChanges();
    if (std::count(sizes_.begin(), sizes_.end(), 0) > 0) refillEmpty();
    f64 longest = 0;
    for (size_t k = 0; k < count_; k++) {
      f64 move = 0;
      for (size_t j = 0; j < samples_.dims; j++) {
        const f64 before = std::exchange(centre(k)[j], mean(k, j));
        move += (centre(k)[j] - before) * (centre(k)[j] - before);
      }
      longest = std::max(longest, move);
    }
    return longest;
  }

  f64 compactness() {
    samples_.distancesWithin(centres_.data(), labels_.data(), distances_);
    return distances_.total();
  }

 private:
  f32 mean(size_t k, size_t j) const { return sums_[k * samples_.dims + j] / sizes_[k]; }

  // The sample at which the running sum of the distances reaches `share`.
  size_t sampleAt(f64 share) const {
    size_t block = 0;
    for (; block + 1 < samples_.blocks && share > distances_.ofBlocks[block]; block++)
      share -= distances_.ofBlocks[block];
    size_t i = block * Samples::kBlock;
    for (; i + 1 < samples_.count && share > distances_.each[i]; i++) share -= distances_.each[i];
    return i;
  }

  // Counts sample i in cluster k or, with a `sign` of -1, no longer does.
  HWY_INLINE void enter(size_t i, size_t k, int sign) {
    const Tag<f64> d;
    const size_t dims = samples_.dims;
    const f32* const sample = samples_[i];
    f64* const sum = &sums_[k * dims];
    size_t j = 0;
    for (; j + hn::Lanes(d) <= dims; j += hn::Lanes(d)) {
      hn::StoreU(
          hn::MulAdd(Lanes<true>{}.load(d, sample + j), hn::Set(d, sign), hn::LoadU(d, sum + j)), d,
          sum + j);
    }
    for (; j < dims; j++) sum[j] += sign * sample[j];
    sizes_[k] += sign;
  }

  void tally() {
    std::fill(sums_.begin(), sums_.end(), 0);
    std::fill(sizes_.begin(), sizes_.end(), 0);
    for (size_t i = 0; i < samples_.count; i++) enter(i, labels_[i], 1);
  }

  void tallyChanges() {
    const Tag<i32> d;
    for (size_t first = 0; first < samples_.count; first += hn::Lanes(d)) {
      const auto changed = hn::Ne(hn::Load(d, &labels_[first]), hn::Load(d, &previous_[first]));
      for (u64 bits = hn::BitsFromMask(d, changed); bits != 0; bits &= bits - 1) {
        const size_t i = first + std::countr_zero(bits);
        if (i >= samples_.count) break;
        enter(i, previous_[i], -1);
        enter(i, labels_[i], 1);
      }
    }
  }

  // Each empty cluster takes the outermost sample of the largest one.
  void refillEmpty() {
    const Scratch<f32> middle(samples_.dims);
    for (size_t k = 0; k < count_; k++) {
      if (sizes_[k] > 0) continue;
      const i32 largest = std::max_element(sizes_.begin(), sizes_.end()) - sizes_.begin();
      for (size_t j = 0; j < samples_.dims; j++) middle[j] = mean(largest, j);
      samples_.distancesFrom({middle.data()}, nullptr, &distances_);
      size_t outermost = 0;
      f32 farthest = 0;
      for (size_t i = 0; i < samples_.count; i++) {
        if (labels_[i] != largest || distances_.each[i] < farthest) continue;
        farthest = distances_.each[i];
        outermost = i;
      }
      labels_[outermost] = k;
      enter(outermost, largest, -1);
      enter(outermost, k, 1);
    }
    // A far outlier that leaves a sum takes the precision of the rest with it.
    tally();
  }

  const Samples& samples_;
  size_t count_;
  Scratch<f32> centres_;
  Scratch<f64> sums_;
  Scratch<i32> sizes_, labels_, previous_;
  Samples::Distances distances_;
};

// Returns the compactness of the best attempt. Choosing the first centres counts as an iteration.
f64 kmeans(Input data, InOut labels, Output centres, InOut state, int iterations, f64 epsilon,
           int attempts, int flags) {
  require(!data.empty() && data.is<f32>(1) && labels.is<i32>(1) && centres.is<f32>(1),
          "the types do not fit");
  require(labels.rows == data.rows && labels.cols == 1 && centres.cols == data.cols &&
              centres.rows > 0 && centres.rows <= data.rows,
          "the sizes do not fit");
  const Samples samples(data);
  Clusters clusters(samples, centres.rows);
  f64 best = 0;
  for (int attempt = 0; attempt < std::max(attempts, 1); attempt++) {
    if (attempt == 0 && flags & kUseInitialLabels) {
      for (int i = 0; i < labels.rows; i++) {
        clusters.label(i) = *labels.row<i32>(i);
        require(clusters.label(i) >= 0 && clusters.label(i) < centres.rows,
                "a label is out of range");
      }
      clusters.moveCentres(true);
    } else {
      withGenerator(state, [&](Generator& generator) {
        if (flags & kPlusPlus) clusters.spreadCentres(generator);
        else clusters.scatterCentres(generator);
      });
    }
    for (int done = 1; done < std::max(iterations, 2); done++) {
      clusters.labelSamples();
      if (clusters.moveCentres(done == 1) <= epsilon * epsilon) break;
    }

    const f64 compactness = clusters.compactness();
    if (attempt > 0 && !(compactness < best)) continue;
    best = compactness;
    for (int i = 0; i < labels.rows; i++) *labels.row<i32>(i) = clusters.label(i);
    for (int k = 0; k < centres.rows; k++)
      std::copy_n(clusters.centre(k), centres.cols, centres.row<f32>(k));
  }
  return best;
}

CV_KERNEL(kmeans);

}  // namespace
}  // namespace cv::clustering
