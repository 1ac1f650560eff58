// The score of a passive clause: the lowest is taken first.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <deque>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "clause.hpp"
#include "matcher.hpp"
#include "queue.hpp"
#include "toolkit.hpp"

namespace uprover {

class Scorer {
  public:
    explicit Scorer(Toolkit& kit) : kit_(kit), strategy_(kit.strategy), matcher_(kit.meter) {}

    // An instance of a motif costs as its root applied to the values of its variables. Of the
    // motifs that fit, the first counts.
    void add_motif(const std::vector<Cell>& cells) {
        if (cells.at(0).is_variable()) {
            throw std::invalid_argument("a variable is no motif");
        }
        Motif& motif = motifs_.emplace_back();
        motif.rank = motifs_.size();
        motif.places = motif_index_.insert(cells.data(), nullptr, &motif);
        motif.places.resize(std::min(motif.places.size(), kMostMotifVariables));
    }

    // The newest few ground goals of one condition guide the search.
    void aim_at(const Clause& goal) {
        if (goal.literals == 1 && is_ground(goal.lhs) && is_ground(goal.rhs)) {
            goals_.insert(goals_.begin(), &goal);
            goals_.resize(std::min(goals_.size(), kMostGoals));
        }
    }

    void forget(const Clause& goal) { std::erase(goals_, &goal); }

    std::uint32_t score(const Draft& draft, std::uint32_t depth) {
        if (draft.sides.empty() || (draft.is_equation() && closes_goal(draft))) {
            return 0;
        }
        std::uint64_t total = 0;
        std::uint32_t variables = 0;
        for (std::size_t i = 0; i < draft.sides.size(); i += 2) {
            const std::uint64_t part = literal(draft.sides[i], draft.sides[i + 1]);
            total += i > 0 && draft.has_head ? percent(part, strategy_.premises) : part;
            variables |= draft.sides[i]->variables | draft.sides[i + 1]->variables;
        }
        const std::uint64_t count = std::popcount(variables);
        total += strategy_.distinct * count;
        total -= std::min(total, strategy_.general * count);
        if (!draft.is_equation()) {
            total = percent(total, draft.has_head ? strategy_.conditional : strategy_.goal);
        }
        if (strategy_.echo != 0 && draft.is_equation() && echoes(larger_side(draft))) {
            total = percent(total, 100 + strategy_.echo);
        }
        total += 1 + (std::uint64_t{strategy_.depth} * depth);
        return static_cast<std::uint32_t>(std::min<std::uint64_t>(total, Queue::kWorstScore));
    }

    // Whether a term has an instance in a goal.
    bool in_goal(Node* term) {
        for (const Clause* goal : goals_) {
            const auto guide = goal->cells.first(std::min(goal->cells.size(), kLargestGuide));
            kit_.meter.work += guide.size() / 2;
            for (const Cell& cell : guide) {
                if (cell.size >= term->size && cell.symbol == term->symbol) {
                    matcher_.undo();
                    if (matcher_.match(term, &cell)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    // Whether a fact p(t) says no more than one that is known, p(u) for a proper subterm u of t,
    // wrapped up. Such facts flood a Hilbert system (Wos's subtautology strategy).
    bool echoes(const Node* fact) {
        const auto known = [&](const auto& self, const Node* term) -> bool {
            return std::ranges::any_of(term->args(), [&](Node* arg) {
                if (arg->arity == 0) {
                    return false;
                }
                Node* part = kit_.bank.make(fact->symbol, arg);
                return kit_.rewriter.normalize_root(part) != part || self(self, arg);
            });
        };
        return fact->arity == 1 && known(known, fact->arg(0));
    }

  private:
    static constexpr std::size_t kMostGoals = 4;
    static constexpr std::size_t kLargestGuide = 400;
    static constexpr std::size_t kMostMotifVariables = 4;

    struct Motif {
        std::size_t rank = 0;
        std::vector<std::uint32_t> places;  // the register of each variable
    };

    static std::uint64_t percent(std::uint64_t value, std::uint32_t part) {
        return value * part / 100;
    }

    static Node* larger_side(const Draft& draft) {
        return draft.sides[draft.sides[0]->size < draft.sides[1]->size ? 1 : 0];
    }

    std::uint64_t literal(Node* s, Node* t) {
        std::uint64_t heavy = cost(s, kit_.bank.new_mark());
        std::uint64_t light = cost(t, kit_.bank.new_mark());
        bool oriented = true;
        if (heavy < light) {
            std::swap(s, t);
            std::swap(heavy, light);
        }
        if ((strategy_.greater || strategy_.unoriented != 100) && !kit_.order.greater(s, t)) {
            oriented = kit_.order.greater(t, s);
            if (oriented && strategy_.greater) {
                std::swap(heavy, light);
            }
        }
        const std::uint64_t total = (strategy_.heavy * heavy) + (strategy_.light * light) +
                                    percent(heavy * (heavy + light), strategy_.product);
        return oriented ? total : percent(total, strategy_.unoriented);
    }

    // If repeats are cheap, a node is marked as seen. If not, its mark is its cost.
    std::uint64_t cost(Node* term, std::uint32_t mark) {
        ++kit_.meter.work;
        if (term->is_variable()) {
            return strategy_.variable;
        }
        if (strategy_.repeat == 0 && term->mark != 0) {
            return term->mark;
        }
        if (strategy_.repeat != 0 && term->arity > 0) {
            if (term->mark == mark) {
                return strategy_.repeat;
            }
            term->mark = mark;
        }
        std::uint64_t total = kit_.signature[term->symbol].cost;
        std::array<Node*, kMostMotifVariables> values;
        std::span<Node* const> parts = term->args();
        std::size_t best = SIZE_MAX;
        motif_index_.find(term, nullptr, [&](const Motif& motif) {
            if (motif.rank < best) {
                best = motif.rank;
                std::ranges::transform(motif.places, values.begin(), [&](std::uint32_t place) {
                    return motif_index_.registers()[place];
                });
                parts = std::span(values).first(motif.places.size());
            }
            return false;
        });
        const Node* previous = nullptr;
        for (Node* part : parts) {
            total += part == previous && strategy_.twin != 0 ? strategy_.twin : cost(part, mark);
            previous = part;
        }
        if (strategy_.repeat == 0) {
            term->mark = static_cast<std::uint32_t>(std::min<std::uint64_t>(total, UINT32_MAX));
        }
        return total;
    }

    bool generalizes(Node* s, Node* t, const Cell* u, const Cell* v) {
        matcher_.undo();
        return s->size <= u->size && t->size <= v->size && matcher_.match(s, u) &&
               matcher_.match(t, v);
    }

    bool closes_goal(const Draft& draft) {
        return std::ranges::any_of(goals_, [&](const Clause* goal) {
            return generalizes(draft.sides[0], draft.sides[1], goal->lhs, goal->rhs) ||
                   generalizes(draft.sides[1], draft.sides[0], goal->lhs, goal->rhs);
        });
    }

    Toolkit& kit_;
    const Strategy& strategy_;
    Matcher<const Cell*> matcher_;
    std::vector<const Clause*> goals_;
    std::deque<Motif> motifs_;
    MatchIndex<Motif> motif_index_{kit_.signature, kit_.meter, &kit_.pool};
};

}  // namespace uprover
