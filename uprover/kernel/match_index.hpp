// A perfect discrimination tree: finds the stored patterns that match a term.
//
// A pattern is compiled to tests on registers, each of which holds a subterm of the query:
//
//     f(x, g(x, y))      r0 has the root f: its arguments go to r1, r2
//                        r2 has the root g: its arguments go to r3, r4
//                        r3 is r1                       so x is r1, and y is r4
//
// The tree merges the common beginnings of these programs. The first occurrence of a variable
// costs no test, and a later one compares two pointers. A path writes only to registers beyond
// those of the path above it, so backtracking has nothing to undo.
//
// A pattern may also be a pair of terms, which start in r0 and r1.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "bank.hpp"
#include "flat.hpp"
#include "meter.hpp"

namespace uprover {

constexpr std::uint32_t kNoRegister = ~0U;

template <class Value>
class MatchIndex {
  public:
    // The tree lives as long as `memory`, which frees it.
    MatchIndex(const Signature& signature, Meter& meter, std::pmr::memory_resource* memory)
        : signature_(signature), meter_(meter), memory_(memory), roots_(signature.size()) {}

    // `first` is no variable; `second` may be null. Returns the register of each variable.
    // `guards` are two variables of the pattern, whose values `find` can look at first.
    std::vector<std::uint32_t> insert(const Cell* first, const Cell* second, const Value* value,
                                      std::array<const Cell*, 2> guards = {}) {
        std::vector<std::uint32_t> places = compile(first, second, value);
        if (guards[0] != nullptr) {
            program_.back().subject = places[guards[0]->variable()];
            program_.back().operand = places[guards[1]->variable()];
        }
        Edge* edge = &roots_[first->symbol];
        for (const Edge& test : program_) {
            Edge* child = child_for(*edge, test);
            edge = child == nullptr ? append(*edge, test) : child;
            edge->least_size = std::min(edge->least_size, first->size);
        }
        return places;
    }

    void erase(const Cell* first, const Cell* second, const Value* value) {
        compile(first, second, value);
        std::vector<Edge*> path = {&roots_[first->symbol]};
        for (const Edge& test : program_) {
            path.push_back(child_for(*path.back(), test));
        }
        for (; path.size() > 1 && path.back()->count == 0; path.pop_back()) {
            Edge* edge = path.back();
            Edge& parent = *path[path.size() - 2];
            if (edge->capacity > 0) {
                memory_.deallocate(edge->children, edge->capacity);
            }
            std::copy(edge + 1, parent.children + parent.count, edge);
            --parent.count;
        }
    }

    // Offers the value of each matching pattern to `accept`, until that returns true. Meanwhile
    // `registers()` holds the match, and this index may not be searched again.
    bool find(Node* first, Node* second, auto accept) {
        return find(first, second, [](const Node*, const Node*) { return false; }, accept);
    }

    // A pattern is passed over if the values of its guards differ, and are `hopeless`.
    bool find(Node* first, Node* second, auto hopeless, auto accept) {
        const Edge& root = roots_[first->symbol];
        if (root.count == 0) {
            return false;
        }
        Node** const registers = registers_.data();
        registers[1] = second;
        unpack(first, registers + 2);
        const std::uint32_t size = first->size;
        Choice* const bottom = choices_.data();
        Choice* top = bottom;
        const Edge* edge = root.children;
        const Edge* end = edge + root.count;
        std::uint64_t work = 2;
        for (;;) {
            ++work;
            const Node* subject = registers[edge->subject];
            bool passed = false;
            if (edge->test >= 0) {
                passed = subject->symbol == edge->test && edge->least_size <= size;
                if (passed) {
                    unpack(subject, registers + edge->operand);
                }
            } else if (edge->test == kSame) {
                passed = subject == registers[edge->operand];
            } else if (const Node* other = registers[edge->operand];
                       (subject == other || !hopeless(subject, other)) && accept(*edge->value)) {
                meter_.work += work;
                return true;
            }
            if (passed) {
                work += 2;
                *top = {edge + 1, end};
                top += static_cast<int>(edge + 1 != end);
                end = edge->children + edge->count;
                edge = edge->children;
            } else if (++edge == end) {
                if (top == bottom) {
                    meter_.work += work;
                    return false;
                }
                --top;
                edge = top->next;
                end = top->end;
            }
        }
    }

    [[nodiscard]] bool has_root(Symbol symbol) const { return roots_[symbol].count > 0; }
    [[nodiscard]] Node* const* registers() const { return registers_.data(); }

  private:
    static constexpr Symbol kSame = -1;
    static constexpr Symbol kLeaf = -2;

    struct Edge {
        Symbol test = kLeaf;        // a root symbol, kSame or kLeaf
        std::uint32_t subject = 0;  // the register that is tested
        std::uint32_t operand = 0;  // where its arguments go, or the register it must equal
        std::uint32_t least_size = kMaxSize;  // no pattern below is smaller
        std::uint32_t count = 0;
        std::uint32_t capacity = 0;
        union {
            Edge* children = nullptr;
            const Value* value;
        };
    };

    struct Choice {
        const Edge* next;
        const Edge* end;
    };

    static void unpack(const Node* term, Node** to) {
        to[0] = term->arg(0);
        to[1] = term->arg(1);
        for (std::uint32_t i = 2; i < term->arity; ++i) [[unlikely]] {
            to[i] = term->arg(i);
        }
    }

    std::vector<std::uint32_t> compile(const Cell* first, const Cell* second, const Value* value) {
        std::vector<std::uint32_t> places;
        std::vector<std::uint32_t> waiting = {1, 0};
        std::uint32_t unused = 2;
        program_.clear();
        const auto visit = [&](const Cell& cell) {
            Edge edge;
            edge.subject = waiting.back();
            waiting.pop_back();
            if (cell.is_variable()) {
                places.resize(std::max<std::size_t>(places.size(), cell.variable() + 1),
                              kNoRegister);
                std::uint32_t& place = places[cell.variable()];
                if (place == kNoRegister) {
                    place = edge.subject;
                    return;
                }
                edge.test = kSame;
                edge.operand = place;
            } else {
                edge.test = cell.symbol;
                edge.operand = unused;
                unused += signature_[cell.symbol].arity;
                for (std::uint32_t arg = unused; arg > edge.operand; --arg) {
                    waiting.push_back(arg - 1);
                }
            }
            if (&cell != first) {
                program_.push_back(edge);
            }
        };
        std::ranges::for_each(first->cells(), visit);
        if (second != nullptr) {
            std::ranges::for_each(second->cells(), visit);
        }
        program_.emplace_back().value = value;
        meter_.work += 20 * program_.size();
        registers_.resize(std::max<std::size_t>(registers_.size(), unused + 2));
        choices_.resize(std::max(choices_.size(), program_.size() + 1));
        return places;
    }

    static Edge* child_for(const Edge& parent, const Edge& test) {
        for (Edge& child : std::span(parent.children, parent.count)) {
            if (child.test == test.test &&
                (test.test == kLeaf
                     ? child.value == test.value
                     : child.subject == test.subject && child.operand == test.operand)) {
                return &child;
            }
        }
        return nullptr;
    }

    Edge* append(Edge& parent, const Edge& test) {
        if (parent.count == parent.capacity) {
            const std::uint32_t capacity = std::max(1U, 2 * parent.capacity);
            Edge* children = memory_.allocate(capacity);
            std::uninitialized_copy_n(parent.children, parent.count, children);
            if (parent.capacity > 0) {
                memory_.deallocate(parent.children, parent.capacity);
            }
            parent.children = children;
            parent.capacity = capacity;
        }
        return std::construct_at(parent.children + parent.count++, test);
    }

    const Signature& signature_;
    Meter& meter_;
    std::pmr::polymorphic_allocator<Edge> memory_;
    std::vector<Edge> roots_;  // by root symbol
    std::vector<Edge> program_;
    std::vector<Node*> registers_;
    std::vector<Choice> choices_;
};

}  // namespace uprover
