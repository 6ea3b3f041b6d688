#include "driver/window/imports.hpp"

#include <elf.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <map>

namespace ochre::window {
namespace {

struct Job {
    std::span<const Replacement> replacements;
    std::string_view definer;
};

template <class T>
T* at(std::uintptr_t address) {
    return reinterpret_cast<T*>(address);  // NOLINT(performance-no-int-to-ptr): ELF keeps addresses as numbers.
}

/// An executable or shared library in memory.
class LoadedObject {
public:
    explicit LoadedObject(const dl_phdr_info& info)
        : base_(info.dlpi_addr), segments_(info.dlpi_phdr, info.dlpi_phnum) {
        const auto dynamic = std::ranges::find(segments_, Elf64_Word{PT_DYNAMIC}, &Elf64_Phdr::p_type);
        if (dynamic == segments_.end()) return;
        for (const auto* entry = at<Elf64_Dyn>(base_ + dynamic->p_vaddr); entry->d_tag != DT_NULL; ++entry) {
            tags_.emplace(entry->d_tag, entry->d_un.d_val);
        }
    }

    /// Whether a loaded segment with all these PF_ flags has the address.
    bool holds(std::uintptr_t address, Elf64_Word flags = 0) const {
        return std::ranges::any_of(segments_, [&](const Elf64_Phdr& segment) {
            return segment.p_type == PT_LOAD && (segment.p_flags & flags) == flags &&
                   address - (base_ + segment.p_vaddr) < segment.p_memsz;
        });
    }

    void redirect(std::span<const Replacement> replacements) const {
        if (value(DT_PLTREL) == DT_RELA) redirect(relocations(DT_JMPREL, DT_PLTRELSZ), replacements);
        redirect(relocations(DT_RELA, DT_RELASZ), replacements);
    }

private:
    std::uint64_t value(Elf64_Sxword tag) const { return tags_.contains(tag) ? tags_.at(tag) : 0; }

    /// The dynamic linker adds the base to these only where it may write the dynamic section.
    template <class T>
    const T* table(Elf64_Sxword tag) const {
        return at<const T>(value(tag) < base_ ? base_ + value(tag) : value(tag));
    }

    std::span<const Elf64_Rela> relocations(Elf64_Sxword start, Elf64_Sxword bytes) const {
        return {table<Elf64_Rela>(start), value(bytes) / sizeof(Elf64_Rela)};
    }

    void redirect(std::span<const Elf64_Rela> relocations, std::span<const Replacement> replacements) const {
        const auto* symbols = table<Elf64_Sym>(DT_SYMTAB);
        const auto* names = table<char>(DT_STRTAB);
        for (const Elf64_Rela& relocation : relocations) {
            const std::size_t symbol = ELF64_R_SYM(relocation.r_info);
            if (symbol == 0 || symbols[symbol].st_shndx != SHN_UNDEF || relocation.r_addend != 0) continue;
            const auto found =
                std::ranges::find(replacements, std::string_view(names + symbols[symbol].st_name), &Replacement::name);
            if (found != replacements.end()) write_slot(base_ + relocation.r_offset, found->function);
        }
    }

    /// After relocation, the dynamic linker makes the whole pages of the RELRO segment read-only.
    void write_slot(std::uintptr_t slot, void* function) const {
        if (!holds(slot, PF_W) || *at<void*>(slot) == function) return;
        const std::uintptr_t page_bytes = sysconf(_SC_PAGESIZE);
        const auto page_of = [page_bytes](std::uintptr_t address) { return address & ~(page_bytes - 1); };
        const bool read_only = std::ranges::any_of(segments_, [&](const Elf64_Phdr& segment) {
            const std::uintptr_t start = base_ + segment.p_vaddr;
            return segment.p_type == PT_GNU_RELRO && slot >= page_of(start) && slot < page_of(start + segment.p_memsz);
        });
        void* page = at<void>(page_of(slot));
        if (read_only && mprotect(page, page_bytes, PROT_READ | PROT_WRITE) != 0) return;
        *at<void*>(slot) = function;
        if (read_only) mprotect(page, page_bytes, PROT_READ);
    }

    std::uintptr_t base_;
    std::span<const Elf64_Phdr> segments_;
    std::map<Elf64_Sxword, std::uint64_t> tags_;
};

int redirect_object(dl_phdr_info* info, std::size_t /*size*/, void* argument) {
    const Job& job = *static_cast<const Job*>(argument);
    const LoadedObject object(*info);
    const bool is_definer = std::string_view(info->dlpi_name).find(job.definer) != std::string_view::npos;
    if (!is_definer && !object.holds(reinterpret_cast<std::uintptr_t>(&redirect_object))) {
        object.redirect(job.replacements);
    }
    return 0;
}

}  // namespace

void redirect_imports(std::span<const Replacement> replacements, std::string_view definer) {
    static_assert(sizeof(void*) == sizeof(Elf64_Addr));
    Job job{replacements, definer};
    dl_iterate_phdr(redirect_object, &job);
}

}  // namespace ochre::window
