// KBO in linear time and LPO in polynomial time, after Loechner's "Things to know when
// implementing KBO" and "... LPO".
//
// Both can work under an assumed total order on the variables. They then note which of its facts
// x > y they relied on, so that a case analysis needs to split on those alone.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "bank.hpp"
#include "meter.hpp"
#include "strategy.hpp"

namespace uprover {

constexpr std::uint32_t kMostRanked = 16;

// A relation on variables: bit y of entry x says x > y.
using VariableOrder = std::array<std::uint16_t, kMostRanked>;

struct Assumption {
    std::array<std::uint8_t, kMostRanked> rank{};
    VariableOrder used{};
};

class Order {
  public:
    Order(const Signature& signature, bool lpo, Meter& meter)
        : signature_(signature), lpo_(lpo), meter_(meter) {}

    // If not null, it ranks every variable of the terms that are compared.
    Assumption* assumption = nullptr;

    [[nodiscard]] bool is_lpo() const { return lpo_; }

    // A quick test that s is not greater than t. It finds the commonest cases.
    [[nodiscard]] bool is_hopeless(const Node* s, const Node* t) const {
        return (s->weight < t->weight && !lpo_) || lacks_variable(s, t);
    }

    bool greater(const Node* s, const Node* t) {
        ++meter_.work;
        return !is_hopeless(s, t) && decide(s, t);
    }

  private:
    using Balance = std::array<int, kMostRanked>;

    [[gnu::noinline]] bool decide(const Node* s, const Node* t) {
        if (assumption == nullptr) {
            return compare(s, t);
        }
        const VariableOrder used = assumption->used;
        const bool result = compare(s, t);
        if (!result) {
            assumption->used = used;
        }
        return result;
    }

    bool compare(const Node* s, const Node* t) {
        if (lpo_) {
            return lpo(s, t);
        }
        if (s->is_counted() && t->is_counted()) {
            return counted_kbo(s, t);
        }
        for (const std::uint32_t variable : touched_) {
            balance_[variable] = 0;
        }
        touched_.clear();
        lacking_ = 0;
        return kbo(s, t);
    }

    [[nodiscard]] bool lacks_variable(const Node* s, const Node* t) const {
        return assumption == nullptr && (t->variables & ~s->variables) != 0;
    }

    [[nodiscard]] bool precedes(const Node* s, const Node* t) const {
        return signature_[s->symbol].level > signature_[t->symbol].level;
    }

    bool outranks(std::uint32_t x, std::uint32_t y) {
        if (assumption == nullptr || assumption->rank[x] <= assumption->rank[y]) {
            return false;
        }
        assumption->used[x] |= 1U << y;
        return true;
    }

    bool occurs(const Node* variable, const Node* term) {
        ++meter_.work;
        return term == variable || ((term->variables & variable->variables) != 0 &&
                                    std::ranges::any_of(term->args(), [&](auto* arg) {
                                        return occurs(variable, arg);
                                    }));
    }

    bool above_variable(const Node* s, const Node* y) {
        if (assumption == nullptr || (s->variables & y->variables) != 0) {
            return s != y && occurs(y, s);
        }
        for (std::uint32_t x = 0; x < kMostRanked; ++x) {
            if ((s->variables >> x & 1U) != 0 && outranks(x, y->variable())) {
                return true;
            }
        }
        return false;
    }

    static std::uint32_t first_difference(const Node* s, const Node* t) {
        std::uint32_t i = 0;
        while (s->arg(i) == t->arg(i)) {
            ++i;
        }
        return i;
    }

    bool lpo(const Node* s, const Node* t) {
        meter_.work += 2;
        meter_.poll();
        if (t->is_variable()) {
            return above_variable(s, t);
        }
        if (s == t || s->is_variable() || lacks_variable(s, t)) {
            return false;
        }
        if (s->symbol != t->symbol) {
            return precedes(s, t) ? above_all(s, t->args()) : any_reaches(s->args(), t);
        }
        const std::uint32_t i = first_difference(s, t);
        return lpo(s->arg(i), t->arg(i)) ? above_all(s, t->args().subspan(i + 1))
                                         : any_reaches(s->args().subspan(i + 1), t);
    }

    bool above_all(const Node* s, std::span<Node* const> terms) {
        return std::ranges::all_of(terms, [&](const Node* t) { return lpo(s, t); });
    }

    bool any_reaches(std::span<Node* const> terms, const Node* t) {
        return std::ranges::any_of(terms, [&](const Node* s) { return s == t || lpo(s, t); });
    }

    // Nearly all terms are small enough to know how often each variable occurs in them.
    bool counted_kbo(const Node* s, const Node* t) {
        for (;;) {
            meter_.work += 3;
            if (s == t || s->weight < t->weight) {
                return false;
            }
            const auto lacking = std::bit_cast<std::array<std::uint64_t, 2>>(s->counts < t->counts);
            if ((lacking[0] | lacking[1]) != 0) {
                if (assumption == nullptr) {
                    return false;
                }
                Balance left;
                for (std::uint32_t x = 0; x < kMostRanked; ++x) {
                    left[x] = s->counts[x] - t->counts[x];
                }
                if (!covered(left)) {
                    return false;
                }
            }
            if (s->weight > t->weight || t->is_variable()) {
                return true;
            }
            if (s->symbol != t->symbol) {
                return !s->is_variable() && precedes(s, t);
            }
            const std::uint32_t i = first_difference(s, t);
            s = s->arg(i);
            t = t->arg(i);
        }
    }

    // If s > t, the variables of s have been added to the balance and those of t taken from it.
    bool kbo(const Node* s, const Node* t) {
        meter_.work += 2;
        if (s == t || s->weight < t->weight || lacks_variable(s, t)) {
            return false;
        }
        if (s->weight == t->weight && !t->is_variable()) {
            if (s->symbol == t->symbol) {
                const std::uint32_t i = first_difference(s, t);
                if (!kbo(s->arg(i), t->arg(i))) {
                    return false;
                }
                for (std::uint32_t later = i + 1; later < s->arity; ++later) {
                    weigh(s->arg(later), t->arg(later));
                }
                return covered();
            }
            if (s->is_variable() || !precedes(s, t)) {
                return false;
            }
        }
        weigh(s, t);
        return covered();
    }

    void weigh(const Node* s, const Node* t) {
        if (s != t) {
            count(s, 1);
            count(t, -1);
        }
    }

    void count(const Node* term, int sign) {
        ++meter_.work;
        if (term->is_variable()) {
            const std::uint32_t x = term->variable();
            if (x >= balance_.size()) {
                balance_.resize(x + 1);
            }
            touched_.push_back(x);
            lacking_ -= static_cast<int>(balance_[x] < 0);
            balance_[x] += sign;
            lacking_ += static_cast<int>(balance_[x] < 0);
        } else if (term->variables != 0) {
            for (const Node* arg : term->args()) {
                count(arg, sign);
            }
        }
    }

    bool covered() {
        if (lacking_ == 0 || assumption == nullptr) {
            return lacking_ == 0;
        }
        Balance left{};
        std::copy_n(balance_.begin(), kMostRanked, left.begin());
        return covered(left);
    }

    // Whether each occurrence of a variable that is lacking is made up for by a greater variable.
    bool covered(Balance& left) {
        meter_.work += kMostRanked;
        const auto& rank = assumption->rank;
        for (std::uint32_t y = 0; y < kMostRanked; ++y) {
            for (; left[y] < 0; ++left[y]) {
                std::uint32_t giver = y;
                for (std::uint32_t x = 0; x < kMostRanked; ++x) {
                    if (left[x] > 0 && rank[x] > rank[y] && (giver == y || rank[x] < rank[giver])) {
                        giver = x;
                    }
                }
                if (!outranks(giver, y)) {
                    return false;
                }
                --left[giver];
            }
        }
        return true;
    }

    const Signature& signature_;
    bool lpo_;
    Meter& meter_;
    std::vector<int> balance_ = std::vector<int>(kMostRanked);
    std::vector<std::uint32_t> touched_;
    int lacking_ = 0;  // how many variables have a negative balance
};

}  // namespace uprover
