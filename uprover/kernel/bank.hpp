// Scratch terms, in which all rewriting is done.
//
// The critical pairs of one rule have most of their subterms in common. The bank keeps one node
// for each distinct term, so equal terms are equal pointers, and a node remembers its weight and
// its normal form: no term is normalised twice. Nodes come from an arena that is emptied when the
// rules change or when it outgrows the processor's cache.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "flat.hpp"
#include "meter.hpp"
#include "strategy.hpp"

namespace uprover {

// How often each of the first 16 variables occurs, modulo 256.
using Counts = std::uint8_t __attribute__((vector_size(16)));

constexpr unsigned kRatingBits = 32 - kOffsetBits;

// The arguments lie right behind the node. Unless it is a variable, two may always be read.
struct Node {
    Symbol symbol;
    std::uint32_t arity : 32 - kRatingBits;
    std::uint32_t rating : kRatingBits;  // for the guide; 0 until it is known
    std::uint32_t size;                  // as a tree
    std::uint32_t weight;                // in the KBO
    std::uint32_t variables;  // a bit for each of the first 16; the others share the upper bits
    std::uint32_t mark;       // for the score
    Node* normal;             // the normal form, if it is known
    Counts counts;

    [[nodiscard]] bool is_counted() const { return size < 256 && variables < 1U << 16U; }
    [[nodiscard]] bool is_variable() const { return symbol < 0; }
    [[nodiscard]] std::uint32_t variable() const { return static_cast<std::uint32_t>(~symbol); }
    [[nodiscard]] Node* const* first() const { return reinterpret_cast<Node* const*>(this + 1); }
    [[nodiscard]] Node* arg(std::uint32_t i) const { return first()[i]; }
    [[nodiscard]] std::span<Node* const> args() const { return {first(), arity}; }
};

class Bank {
  public:
    Bank(const Signature& signature, Meter& meter) : signature_(signature), meter_(meter) {
        clear();
    }

    Node* variable(std::uint32_t index) {
        if (index >= variables_.size()) [[unlikely]] {
            add_variables(index + 1);
        }
        return variables_[index];
    }

    // With fewer than two arguments, the others are null.
    Node* make(Symbol symbol, Node* a = nullptr, Node* b = nullptr) {
        meter_.work += kMakeWork;
        for (std::size_t slot = hash(symbol, a, b);; ++slot) {
            Node*& entry = table_[slot & mask_];
            if (entry == nullptr) {
                return add_narrow(entry, symbol, a, b);
            }
            if (entry->arg(0) == a && entry->arg(1) == b && entry->symbol == symbol) {
                return entry;
            }
        }
    }

    // The term whose i-th argument is `argument(i)`. These calls come in order.
    template <class Argument>
    [[gnu::always_inline]] Node* build(Symbol symbol, Argument argument) {
        const std::uint32_t arity = signature_[symbol].arity;
        if (arity <= 2) {
            Node* a = arity > 0 ? argument(0) : nullptr;
            Node* b = arity > 1 ? argument(1) : nullptr;
            return make(symbol, a, b);
        }
        if (std::array<Node*, 4> args; arity <= args.size()) {
            for (std::uint32_t i = 0; i < arity; ++i) {
                args[i] = argument(i);
            }
            return make_wide(symbol, args.data(), arity);
        }
        for (std::uint32_t i = 0; i < arity; ++i) {
            Node* arg = argument(i);
            pending_.push_back(arg);
        }
        Node* node = make_wide(symbol, &pending_[pending_.size() - arity], arity);
        pending_.resize(pending_.size() - arity);
        return node;
    }

    // The term with the root of `term`, whose arguments are `visit` of its arguments.
    template <class Visit>
    [[gnu::always_inline]] Node* map(const Cell* term, Visit visit) {
        const Cell* next = term + 1;
        if (term->size == 1) {
            return make(term->symbol);
        }
        const Cell* second = next->end();
        if (second == term->end() || second->end() == term->end()) {
            Node* a = visit(next);
            return make(term->symbol, a, second == term->end() ? nullptr : visit(second));
        }
        return build(term->symbol, [&](std::uint32_t) {
            const Cell* arg = next;
            next = arg->end();
            return visit(arg);
        });
    }

    Node* load(const Cell* term) {
        return term->is_variable() ? variable(term->variable())
                                   : map(term, [this](const Cell* arg) { return load(arg); });
    }

    // A value that the `mark` of no node has.
    std::uint32_t new_mark() { return ++mark_; }

    void forget_normal_forms() {
        meter_.work += filled_.size();
        for (const std::uint32_t slot : filled_) {
            table_[slot]->normal = nullptr;
        }
    }

    [[nodiscard]] bool crowded() const { return filled_.size() > kRoomy || mark_ > (1U << 30U); }

    // Ends the life of every node but the variables.
    void clear() {
        meter_.work += filled_.size();
        if (table_.size() == kSlots) {
            for (const std::uint32_t slot : filled_) {
                table_[slot] = nullptr;
            }
        } else {
            table_ = std::vector<Node*>(kSlots);
        }
        mask_ = kSlots - 1;
        filled_.clear();
        pending_.clear();
        blocks_.resize(std::min<std::size_t>(blocks_.size(), 1));
        free_ = std::as_writable_bytes(blocks_.empty() ? std::span<Line>() : blocks_.front());
        mark_ = 0;
    }

  private:
    static constexpr std::size_t kSlots = 1U << 14U;
    static constexpr std::size_t kRoomy = 4'000;
    static constexpr std::size_t kMostNodes = 1U << 20U;
    static constexpr std::size_t kBlockBytes = 3U << 17U;
    static constexpr std::uint64_t kMakeWork = 3;
    static constexpr Node kNothing{};

    // A node of up to two arguments fills one line of the cache.
    struct alignas(64) Line {
        std::array<std::byte, 64> bytes;
    };

    static std::uint64_t address(const Node* term) {
        return reinterpret_cast<std::uintptr_t>(term);
    }

    // The products do not wait for each other.
    static std::uint64_t stir(Symbol symbol, const Node* a, const Node* b) {
        return ((address(a) + symbol) * 0x9E3779B97F4A7C15U) ^ (address(b) * 0xD6E8FEB86659FD93U);
    }

    static std::size_t hash(Symbol symbol, const Node* a, const Node* b) {
        return stir(symbol, a, b) >> 40U;
    }

    static std::size_t hash(Symbol symbol, Node* const* args, std::uint32_t arity) {
        std::uint64_t value = stir(symbol, args[0], args[1]);
        for (std::uint32_t i = 2; i < arity; ++i) {
            value = std::rotl(value, 7) ^ (address(args[i]) * 0xA0761D6478BD642FU);
        }
        return value >> 40U;
    }

    [[gnu::noinline]] void add_variables(std::size_t count) {
        for (auto i = static_cast<std::uint32_t>(variables_.size()); i < count; ++i) {
            Node& node = variable_nodes_.emplace_back();
            node = Node{~static_cast<Symbol>(i),
                        0,
                        0,
                        1,
                        1,
                        1U << (i < 16 ? i : 16 + (i % 16)),
                        0,
                        &node,
                        Counts{}};
            node.counts[i % 16] = 1;
            variables_.push_back(&node);
        }
    }

    Node* make_wide(Symbol symbol, Node* const* args, std::uint32_t arity) {
        meter_.work += kMakeWork + arity;
        for (std::size_t slot = hash(symbol, args, arity);; ++slot) {
            Node*& entry = table_[slot & mask_];
            if (entry == nullptr) {
                return add(entry, symbol, std::span(args, arity));
            }
            if (entry->symbol == symbol && entry->arg(0) == args[0] && entry->arg(1) == args[1] &&
                entry->arg(2) == args[2] &&
                std::mismatch(args + 3, args + arity, entry->first() + 3).first == args + arity) {
                return entry;
            }
        }
    }

    // Null stands for no argument.
    [[gnu::always_inline]] Node* add(Node*& entry, Symbol symbol, const auto& args) {
        meter_.work += kMakeWork;
        const SymbolInfo& info = signature_[symbol];
        Node* node = allocate(args.size());
        std::uint64_t size = 1;
        std::uint32_t weight = info.weight;
        std::uint32_t variables = 0;
        Counts counts{};
        for (std::size_t i = 0; i < args.size(); ++i) {
            reinterpret_cast<Node**>(node + 1)[i] = args[i];
            const Node& arg = args[i] == nullptr ? kNothing : *args[i];
            size += arg.size;
            weight += arg.weight;
            variables |= arg.variables;
            counts += arg.counts;
        }
        if (size >= kMaxSize) {
            throw TooLarge();
        }
        entry = new (node)
            Node{symbol, info.arity, 0,     static_cast<std::uint32_t>(size), weight, variables,
                 0,      nullptr,    counts};
        filled_.push_back(static_cast<std::uint32_t>(&entry - table_.data()));
        if (2 * filled_.size() > mask_) {
            grow();
        }
        return node;
    }

    [[gnu::noinline]] Node* add_narrow(Node*& entry, Symbol symbol, Node* a, Node* b) {
        return add(entry, symbol, std::array{a, b});
    }

    Node* allocate(std::size_t arguments) {
        // Room for an even number of arguments keeps the next node aligned.
        const std::size_t bytes = sizeof(Node) + ((arguments + 1) / 2 * (2 * sizeof(Node*)));
        if (free_.size() < bytes) [[unlikely]] {
            const std::size_t lines = (std::max(bytes, kBlockBytes) / sizeof(Line)) + 1;
            free_ = std::as_writable_bytes(std::span(blocks_.emplace_back(lines)));
        }
        auto* node = reinterpret_cast<Node*>(free_.data());
        free_ = free_.subspan(bytes);
        return node;
    }

    [[gnu::noinline]] void grow() {
        if (filled_.size() >= kMostNodes) {
            throw TooLarge();
        }
        std::vector<Node*> larger(2 * table_.size());
        mask_ = larger.size() - 1;
        for (std::uint32_t& filled : filled_) {
            Node* node = table_[filled];
            std::size_t slot = hash(node->symbol, node->first(), node->arity) & mask_;
            while (larger[slot] != nullptr) {
                slot = (slot + 1) & mask_;
            }
            larger[slot] = node;
            filled = static_cast<std::uint32_t>(slot);
        }
        table_ = std::move(larger);
    }

    const Signature& signature_;
    Meter& meter_;
    std::vector<Node*> table_;  // open addressing
    std::size_t mask_ = 0;
    std::vector<std::uint32_t> filled_;  // the slots of the table that are in use
    std::deque<Node> variable_nodes_;
    std::vector<Node*> variables_;
    std::vector<Node*> pending_;  // arguments of wide terms under construction
    std::vector<std::vector<Line>> blocks_;
    std::span<std::byte> free_;
    std::uint32_t mark_ = 0;
};

// Writes scratch terms as cells, numbering their variables in the order of first occurrence.
inline void flatten(std::span<Node* const> terms, std::vector<Cell>& cells) {
    std::vector<Symbol> renamed;
    Symbol used = 0;
    cells.clear();
    const auto write = [&](const auto& self, const Node* term) -> void {
        Symbol symbol = term->symbol;
        if (term->is_variable()) {
            renamed.resize(std::max<std::size_t>(renamed.size(), term->variable() + 1));
            Symbol& name = renamed[term->variable()];
            symbol = name = name < 0 ? name : ~used++;
        }
        cells.push_back({.symbol = symbol, .size = term->size});
        for (const Node* arg : term->args()) {
            self(self, arg);
        }
    };
    for (const Node* term : terms) {
        if (cells.size() + term->size >= kMaxSize - 2) {
            throw TooLarge();
        }
        write(write, term);
    }
}

}  // namespace uprover
