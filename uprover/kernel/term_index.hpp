// An index of occurrences of subterms, for overlaps and for backward simplification.
//
// It is a trie over the symbols of a term in preorder, with all variables alike, so what it finds
// are candidates. A branch is only as deep as it must be: a leaf holds a few terms that agree so
// far, and is split when it has too many. Entries of dead clauses go when a search meets them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <utility>
#include <vector>

#include "flat.hpp"
#include "meter.hpp"

namespace uprover {

using ClauseId = std::uint32_t;

struct Occurrence {
    const Cell* term;
    ClauseId clause;
    std::uint32_t offset;  // of the term in the clause
};

enum class Wanted : std::uint8_t { unifiable, instances };

class TermIndex {
  public:
    // The trie lives as long as `memory`, which frees it.
    TermIndex(const Signature& signature, const std::vector<bool>& alive, Meter& meter,
              std::pmr::memory_resource* memory)
        : signature_(signature), alive_(alive), meter_(meter), memory_(memory) {}

    void insert(const Occurrence& entry) { insert(root_, 0, entry); }

    // Appends the candidates to `found`.
    void search(const Cell* query, Wanted wanted, std::vector<Occurrence>& found) {
        wanted_ = wanted;
        found_ = &found;
        least_size_ = wanted == Wanted::instances ? query->size : 0;
        if (root_.count > 0) {
            visit(&root_, query, 0);
        }
    }

  private:
    static constexpr std::size_t kLeafSize = 4;
    static constexpr std::uint32_t kMaxDepth = 64;
    static constexpr Symbol kAny = -1;

    struct Branch {
        Symbol symbol = kAny;
        std::uint32_t arity = 0;
        std::uint32_t largest = 0;  // no term below is larger
        std::uint32_t count = 0;
        std::uint32_t capacity = 0;
        bool leaf = true;
        union {
            Occurrence* entries = nullptr;
            Branch* children;  // sorted by symbol
        };
    };

    template <class Item>
    Item* insert_at(Branch& branch, Item*& items, std::size_t place, const Item& item) {
        if (branch.count == branch.capacity) {
            const std::uint32_t capacity = std::max(2U, 2 * branch.capacity);
            Item* larger = memory_.allocate_object<Item>(capacity);
            std::uninitialized_copy_n(items, branch.count, larger);
            if (branch.capacity > 0) {
                memory_.deallocate_object(items, branch.capacity);
            }
            items = larger;
            branch.capacity = capacity;
        }
        std::copy_backward(items + place, items + branch.count, items + branch.count + 1);
        ++branch.count;
        return std::construct_at(items + place, item);
    }

    static Branch* lower_bound(const Branch& branch, Symbol symbol) {
        return std::ranges::lower_bound(branch.children, branch.children + branch.count, symbol, {},
                                        &Branch::symbol);
    }

    Branch& child_for(Branch& branch, const Cell* term, std::uint32_t depth) {
        meter_.work += 6;
        const Symbol symbol = std::max(term[depth].symbol, kAny);
        Branch* child = lower_bound(branch, symbol);
        if (child == branch.children + branch.count || child->symbol != symbol) {
            child = insert_at(branch, branch.children, child - branch.children, Branch());
            child->symbol = symbol;
            child->arity = symbol == kAny ? 0 : signature_[symbol].arity;
        }
        child->largest = std::max(child->largest, term->size);
        return *child;
    }

    void insert(Branch& start, std::uint32_t depth, const Occurrence& entry) {
        Branch* branch = &start;
        for (; !branch->leaf; ++depth) {
            branch = &child_for(*branch, entry.term, depth);
        }
        insert_at(*branch, branch->entries, branch->count, entry);
        if (branch->count > kLeafSize && depth < std::min(entry.term->size, kMaxDepth)) {
            const Branch full = *branch;
            branch->leaf = false;
            branch->children = nullptr;
            branch->count = branch->capacity = 0;
            for (const Occurrence& moved : std::span(full.entries, full.count)) {
                insert(child_for(*branch, moved.term, depth), depth + 1, moved);
            }
            memory_.deallocate_object(full.entries, full.capacity);
        }
    }

    // `skip` stored terms, which stand opposite a variable of the query, come before `query`.
    void visit(Branch* branch, const Cell* query, std::uint32_t skip) {
        while (!branch->leaf) {
            meter_.work += 5;
            Branch* child = branch->children;
            const Branch* const last = child + branch->count - 1;
            if (skip > 0 || query->is_variable()) {
                query += static_cast<int>(skip == 0);
                skip -= static_cast<int>(skip > 0);
                __builtin_prefetch(last->children);
                for (; child != last; ++child) {
                    if (child->largest >= least_size_) {
                        visit(child, query, skip + child->arity);
                    }
                }
                skip += last->arity;
            } else {
                if (wanted_ == Wanted::unifiable && child->symbol == kAny) {
                    visit(child, query->end(), 0);
                }
                child = lower_bound(*branch, query->symbol);
                if (child > last || child->symbol != query++->symbol) {
                    return;
                }
            }
            if (child->largest < least_size_) {
                return;
            }
            branch = child;
        }
        collect(*branch);
    }

    void collect(Branch& leaf) {
        meter_.work += 5 + leaf.count;
        const std::uint32_t count = std::exchange(leaf.count, 0);
        for (const Occurrence entry : std::span(leaf.entries, count)) {
            if (alive_[entry.clause]) {
                leaf.entries[leaf.count++] = entry;
                found_->push_back(entry);
            }
        }
    }

    const Signature& signature_;
    const std::vector<bool>& alive_;  // by clause
    Meter& meter_;
    std::pmr::polymorphic_allocator<> memory_;
    Branch root_;
    Wanted wanted_ = Wanted::unifiable;
    std::uint32_t least_size_ = 0;
    std::vector<Occurrence>* found_ = nullptr;
};

}  // namespace uprover
