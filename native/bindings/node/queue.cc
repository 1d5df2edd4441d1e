// Runs kernels in order on a thread of libuv's pool, over memory that the queue owns.
#include <chrono>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>

#include "bindings/node/arguments.h"
#include "bindings/node/queue.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

using Block = std::shared_ptr<Scratch<u8>>;

struct Job {
  const Kernel* kernel;
  std::vector<f64> frame;
  std::vector<Block> blocks;
};

// What JavaScript and the running thread share.
class Jobs {
 public:
  struct Outcome {
    std::vector<f64> milliseconds;       // of each job that succeeded
    std::optional<std::string> failure;  // of the one after them; the rest were skipped
  };

  // Returns whether the caller has to start a runner.
  bool add(Job job) {
    const std::lock_guard lock(stateMutex_);
    waiting_.push_back(std::move(job));
    unfinished_++;
    return !std::exchange(hasRunner_, true);
  }

  bool idle() {
    const std::lock_guard lock(stateMutex_);
    return unfinished_ == 0;
  }

  void runInBackground() { runAll(true); }

  // Helps to finish, since the runner may still be waiting for a thread.
  Outcome finish() {
    runAll(false);
    const std::lock_guard turn(runMutex_);
    return std::exchange(outcome_, {});
  }

 private:
  void runAll(bool isRunner) {
    const std::lock_guard turn(runMutex_);
    std::unique_lock lock(stateMutex_);
    while (!waiting_.empty()) {
      const Job job = std::move(waiting_.front());
      waiting_.pop_front();
      lock.unlock();
      if (!outcome_.failure) run(job);
      lock.lock();
      unfinished_--;
    }
    if (isRunner) hasRunner_ = false;
  }

  void run(const Job& job) {
    try {
      const auto start = std::chrono::steady_clock::now();
      std::vector<Region> regions;
      for (const Block& block : job.blocks) regions.emplace_back(block->data(), block->size());
      Call call(job.frame, regions);
      job.kernel->invoke(call);
      const std::chrono::duration<f64, std::milli> time = std::chrono::steady_clock::now() - start;
      outcome_.milliseconds.push_back(time.count());
    } catch (const std::exception& error) {
      outcome_.failure = reasonOf(error);
    }
  }

  std::mutex runMutex_;  // guards outcome_, and keeps the jobs in order
  Outcome outcome_;
  std::mutex stateMutex_;  // guards the rest
  std::deque<Job> waiting_;
  int unfinished_ = 0;
  bool hasRunner_ = false;
};

class Runner : public Napi::AsyncWorker {
 public:
  Runner(Napi::Env env, std::shared_ptr<Jobs> jobs)
      : AsyncWorker(env, "cv.Stream"), done(env), jobs_(std::move(jobs)) {}

  const Napi::Promise::Deferred done;

 private:
  void Execute() override { jobs_->runInBackground(); }
  void OnOK() override { done.Resolve(Env().Undefined()); }

  const std::shared_ptr<Jobs> jobs_;
};

class Queue : public Napi::ObjectWrap<Queue> {
 public:
  using ObjectWrap::ObjectWrap;

  static Napi::Function define(Napi::Env env) {
    return DefineClass(env, "Queue",
                       {
                           InstanceMethod<&Queue::hold>("hold"),
                           InstanceMethod<&Queue::fetch>("fetch"),
                           InstanceMethod<&Queue::drop>("drop"),
                           InstanceMethod<&Queue::submit>("submit"),
                           InstanceMethod<&Queue::idle>("idle"),
                           InstanceMethod<&Queue::finish>("finish"),
                       });
  }

 private:
  Napi::Value hold(const Napi::CallbackInfo& info) {
    const bool copies = info[1].ToBoolean();
    const Region source = regionOf(info.Env(), info[0]);
    const Block block = std::make_shared<Scratch<u8>>(source.size());
    if (copies) std::ranges::copy(source, block->data());
    blocks_[nextId_] = block;
    return Napi::Number::New(info.Env(), nextId_++);
  }

  void fetch(const Napi::CallbackInfo& info) {
    const Block block = blocks_.at(info[0].As<Napi::Number>());
    const Region target = regionOf(info.Env(), info[1]);
    if (target.size() == block->size()) std::ranges::copy(*block, target.data());
  }

  void drop(const Napi::CallbackInfo& info) { blocks_.erase(info[0].As<Napi::Number>()); }

  Napi::Value submit(const Napi::CallbackInfo& info) {
    const auto frame = frameIn(regionOf(info.Env(), info[1]));
    Job job{&Kernel::at(info[0].As<Napi::Number>()), {frame.begin(), frame.end()}, {}};
    const auto ids = info[2].As<Napi::Array>();
    for (u32 i = 0; i < ids.Length(); i++) {
      job.blocks.push_back(blocks_.at(ids.Get(i).As<Napi::Number>()));
    }
    if (!jobs_->add(std::move(job))) return info.Env().Undefined();
    auto* const runner = new Runner(info.Env(), jobs_);  // deletes itself
    runner->Queue();
    return runner->done.Promise();
  }

  Napi::Value idle(const Napi::CallbackInfo& info) {
    return Napi::Boolean::New(info.Env(), jobs_->idle());
  }

  Napi::Value finish(const Napi::CallbackInfo& info) {
    const Jobs::Outcome outcome = jobs_->finish();
    auto milliseconds = Napi::Float64Array::New(info.Env(), outcome.milliseconds.size());
    std::ranges::copy(outcome.milliseconds, milliseconds.Data());
    auto result = Napi::Object::New(info.Env());
    result["milliseconds"] = milliseconds;
    if (outcome.failure) result["failure"] = *outcome.failure;
    return result;
  }

  const std::shared_ptr<Jobs> jobs_ = std::make_shared<Jobs>();
  std::unordered_map<u32, Block> blocks_;
  u32 nextId_ = 0;
};

}  // namespace

Napi::Function defineQueue(Napi::Env env) { return Queue::define(env); }

}  // namespace cv
