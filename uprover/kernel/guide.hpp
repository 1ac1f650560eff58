// The learned part of a score: how likely a new clause is to end up in the proof, if it is taken.
//
// Every pair is rated, so the model is only a sum of weights, one for each trait of the clause. A
// trait is a small pattern at some position, such as (x * y) / x, or a fact about the whole clause
// and its parents. Symbols count by their roles alone, and the weights stand in a hash table. The
// sum for a term is kept in its node, so a new pair costs no more than its few new nodes.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "clause.hpp"
#include "toolkit.hpp"

namespace uprover {

constexpr unsigned kTraitBits = 15;
constexpr std::size_t kTraits = std::size_t{1} << kTraitBits;
using Traits = std::vector<std::uint16_t>;

// Weights and ratings are logarithms of odds, in so many parts of 1.
constexpr int kRatingUnit = 64;

struct Parents {
    const Clause& from;  // the same as `into` if there is one premise
    const Clause& into;
    Inference inference;
};

class Guide {
  public:
    explicit Guide(Toolkit& kit) : kit_(kit) {}

    void load(std::span<const std::int8_t> weights) {
        if (weights.size() != kTraits) {
            throw std::invalid_argument("the weights do not fit the traits");
        }
        weights_.assign(weights.begin(), weights.end());
    }

    [[nodiscard]] bool trained() const { return !weights_.empty(); }

    // Notes the patterns of an input. That a pattern is among them is a trait too.
    void study(const Clause& input) {
        conditional_ = conditional_ || (input.has_head && input.literals > 1);
        for (const Cell& cell : input.cells.first(std::min(input.cells.size(), kLargest))) {
            if (cell.size > 1 && cell.size <= kLargest) {
                Outline outline(kit_.signature);
                outline.trace<2>(kit_.bank.load(&cell));
                (input.has_head ? in_laws_ : in_goals_).set(outline.exact >> kSeenShift);
            }
        }
    }

    int rating(const Draft& draft, const Parents& parents) {
        int total = 0;
        of_clause(draft, parents, [&](std::uint16_t trait) { total += weights_[trait]; });
        for (Node* side : draft.sides) {
            total += rating(side);
        }
        return total;
    }

    // For training. Empty for a clause that is too large to learn from.
    Traits traits(const Draft& draft, const Parents& parents) {
        Traits found;
        const auto note = [&](std::uint16_t trait) { found.push_back(trait); };
        const auto visit = [&](const auto& self, const Node* term) -> void {
            of_node(term, note);
            std::ranges::for_each(term->args(), [&](const Node* arg) { self(self, arg); });
        };
        if (size(draft) <= kLargest) {
            of_clause(draft, parents, note);
            std::ranges::for_each(draft.sides, [&](const Node* side) { visit(visit, side); });
        }
        return found;
    }

  private:
    static constexpr std::size_t kLargest = 200;
    static constexpr unsigned kSeenShift = 50;
    static constexpr int kNeutral = 1 << (kRatingBits - 1);

    static std::uint64_t blend(std::uint64_t hash, auto... values) {
        ((hash =
              (std::rotl(hash, 29) + static_cast<std::uint64_t>(values) + 1) * 0x9E3779B97F4A7C15U),
         ...);
        return hash;
    }

    // The upper levels of some terms, and which of their parts are equal, as three hashes.
    class Outline {
      public:
        explicit Outline(const Signature& signature) : signature_(signature) {}

        std::uint64_t shape = 0;  // by roles, and blind to what stands at the lowest level
        std::uint64_t kinds = 0;  // with the roles of the lowest level
        std::uint64_t exact = 0;  // by symbols, where the constants of a goal count as variables

        template <int kLevels>
        void trace(const Node* term) {
            const auto place = std::find(met_.begin(), met_.begin() + count_, term) - met_.begin();
            if (place < count_) {
                shape = blend(shape, place);
                exact = blend(exact, place);
                return;
            }
            met_[count_++] = term;
            const std::uint32_t role = term->is_variable() ? 0 : signature_[term->symbol].role;
            kinds = blend(kinds, role);
            if constexpr (kLevels > 0) {
                if (term->arity > 0) {
                    shape = blend(shape, kMost + (4 * role) + (term->symbol == met_[0]->symbol));
                    exact = blend(exact, kMost + 1 + term->symbol);
                    for (const Node* arg : term->args().first(std::min(term->arity + 0U, 3U))) {
                        trace<kLevels - 1>(arg);
                    }
                    return;
                }
            }
            shape = blend(shape, kMost);
            exact = blend(exact, kMost);
        }

        [[nodiscard]] int parts() const { return count_; }

      private:
        static constexpr int kMost = 26;

        const Signature& signature_;
        std::array<const Node*, kMost> met_;
        int count_ = 0;
    };

    static std::size_t size(const Draft& draft) {
        std::size_t total = 0;
        for (const Node* side : draft.sides) {
            total += side->size;
        }
        return total;
    }

    // Whether the terms share a variable, and whether each has one that the other lacks.
    static int kinship(const Node* s, const Node* t) {
        return static_cast<int>((s->variables & t->variables) != 0) +
               ((s->variables & ~t->variables) != 0 ? 2 : 0) +
               ((t->variables & ~s->variables) != 0 ? 4 : 0);
    }

    // About two classes for each doubling.
    static int scale(std::uint64_t count) {
        return static_cast<int>(std::bit_width(count * count));
    }

    [[nodiscard]] std::uint16_t trait(int group, auto... values) const {
        return blend(conditional_ ? 1 : 2, group, values...) >> (64 - kTraitBits);
    }

    [[nodiscard]] std::uint32_t role(const Node* term) const {
        return term->is_variable() ? 0 : kit_.signature[term->symbol].role;
    }

    int rating(Node* term) {
        if (term->rating == 0) {
            int total = 0;
            of_node(term, [&](std::uint16_t trait) { total += weights_[trait]; });
            for (Node* arg : term->args()) {
                total += rating(arg);
            }
            term->rating = kNeutral + std::clamp(total, 1 - kNeutral, kNeutral - 1);
        }
        return static_cast<int>(term->rating) - kNeutral;
    }

    // Apart, so that the recursion on a deep term needs little stack.
    [[gnu::noinline]] void of_node(const Node* term, auto note) {
        note(trait(0, role(term), !term->is_variable() && kit_.signature[term->symbol].wanted));
        if (term->arity == 0) {
            return;
        }
        kit_.meter.work += 12;
        const Node* first = term->arg(0);
        const Node* last = term->arg(term->arity - 1);
        Outline outline(kit_.signature);
        outline.trace<2>(term);
        const std::size_t seen = outline.exact >> kSeenShift;
        note(trait(1, role(term), role(first), role(last), kinship(first, last), first == last));
        note(trait(2, outline.shape));
        note(trait(3, outline.shape, outline.kinds));
        note(trait(4, in_laws_.test(seen), in_goals_.test(seen), outline.parts(), first->arity,
                   last->arity));
    }

    void of_clause(const Draft& draft, const Parents& parents, auto note) {
        kit_.meter.work += 25;
        const auto& [from, into, inference] = parents;
        const bool in_order = draft.sides[0]->size >= draft.sides[1]->size;
        const Node* s = draft.sides[in_order ? 0 : 1];
        const Node* t = draft.sides[in_order ? 1 : 0];
        const auto kind = std::min<std::size_t>(draft.sides.size(), 6) + (draft.has_head ? 1 : 0);
        const int variables = std::min(std::popcount(s->variables | t->variables), 8);
        const auto length = static_cast<int>(size(draft));
        const auto [smaller, larger] = std::minmax({from.cells.size(), into.cells.size()});
        const auto growth = [&](std::size_t parent) {
            return std::clamp((length - static_cast<int>(parent)) / 2, -6, 8);
        };
        const Cell* hole = into.begin() + inference.offset;
        const int place = !inference.is_overlap()                ? 0
                          : hole == into.lhs || hole == into.rhs ? 1
                                                                 : 2;
        Outline outline(kit_.signature);
        outline.trace<1>(s);
        outline.trace<1>(t);
        note(trait(5, kind, outline.shape, outline.kinds));
        note(trait(6, kind, variables, role(s)));
        note(trait(7, kind, variables, scale(length)));
        note(trait(8, kind, kinship(s, t), std::min(t->size, 12U), s->size == t->size));
        note(trait(9, kind, place, from.is_equation(), into.is_equation(), from.oriented,
                   into.oriented));
        note(trait(10, kind, place, growth(larger)));
        note(trait(11, kind, growth(smaller), scale(smaller)));
        note(trait(12, std::bit_width(from.simplified), std::bit_width(into.simplified)));
        note(trait(13, std::bit_width(from.depth), std::bit_width(into.depth), kit_.strategy.tree));
    }

    Toolkit& kit_;
    std::vector<std::int8_t> weights_;
    bool conditional_ = false;
    std::bitset<std::size_t{1} << (64 - kSeenShift)> in_laws_;
    std::bitset<std::size_t{1} << (64 - kSeenShift)> in_goals_;
};

}  // namespace uprover
