/*
 * A Valgrind tool that records the loads, stores, branches and calls of one function, from each entry to its return.
 * It writes records of three words to `records` and to `divisions`, and lines on their sites and regions, and on what the
 * program declares, to `notes`. tracer.ts reads them.
 * It is built on the user's machine, since it links against Valgrind's GPL code.
 */
#include "pub_tool_basics.h"
#include "pub_tool_vki.h"

#include "libvex_guest_offsets.h"
#include "memcheck.h"
#include "pub_tool_aspacemgr.h"
#include "pub_tool_debuginfo.h"
#include "pub_tool_hashtable.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_oset.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vkiscnums.h"

/* As in trace/recording.ts. */
enum { LOAD, STORE, BRANCH, CALL, RETURN, ALLOCATE };
enum { FREE, MALLOC, CALLOC, REALLOC, MEMALIGN, POSIX_MEMALIGN };
enum { FRAMES = 6, PAGE = 1 << 12, CHUNK = 1 << 24, MAX_ENTRIES = 64, MAX_DEPTH = 1 << 20, MAX_SPELLED = 4096 };

/* The stack, a global, a heap block, or else a chunk of the address space. Offsets count from `base`. */
typedef struct {
  Addr low, base;
  SizeT size;
  UInt id, ordinal;
  /* A heap block is known by where it was allocated and as which in turn, since its address can follow the input. */
  Addr frames[FRAMES];
} Region;

/* An instruction. It begins as Valgrind's hash tables want. */
typedef struct {
  void *next;
  Addr address;
  UInt id;
  Region *region;
  Addr in_chunk;
} Site;

typedef struct { void *next; UWord key; UInt count; } Counter;
typedef struct { void *next; UWord key; Region region; } Chunk;
typedef struct { Addr sp, old, out, frames[FRAMES]; SizeT size; } Allocation;
typedef struct { const HChar *name; UInt used; HChar bytes[1 << 20]; } Output;

static const HChar *folder, *object;
static Long limit;
static Addr entries[MAX_ENTRIES], depths[MAX_DEPTH];
static UInt entry_count, depth, site_count, region_count, record_count;
static Output records, divisions, notes;
static VgHashTable *sites, *counters, *chunks;
static OSet *regions;
static Allocation *allocations;
static ThreadId owner, running;
static Bool recording, saw_threads, read_input, had_input;
static Int pid;

static void flush(Output *out) {
  HChar path[VKI_PATH_MAX];
  VG_(snprintf)(path, sizeof path, "%s/%s", folder, out->name);
  /* A descriptor that stayed open could be closed by the program. A process that it forks writes nothing. */
  if (VG_(getpid)() == pid) {
    Int fd = VG_(fd_open)(path, VKI_O_WRONLY | VKI_O_CREAT | VKI_O_APPEND, 0600);
    if (fd < 0 || VG_(write)(fd, out->bytes, out->used) != (Int)out->used) VG_(exit)(1);
    VG_(close)(fd);
  }
  out->used = 0;
}

#define NOTE(...)                                                         \
  do {                                                                    \
    if (notes.used > sizeof notes.bytes / 2) flush(&notes);               \
    VG_(snprintf)(notes.bytes + notes.used, 1 << 14, __VA_ARGS__);        \
    notes.used += VG_(strlen)(notes.bytes + notes.used);                  \
    notes.bytes[notes.used++] = '\n';                                     \
  } while (0)

static Site *site_at(Addr address) {
  Site *site = VG_(HT_lookup)(sites, address);
  if (site) return site;
  site = VG_(calloc)("site", 1, sizeof *site);
  site->address = address;
  VG_(HT_add_node)(sites, site);
  return site;
}

static const HChar *file_at(Addr address) {
  const NSegment *segment = VG_(am_find_nsegment)(address);
  const HChar *name = segment ? VG_(am_get_filename)(segment) : NULL;
  return name ? name : "";
}

/* The address as the object's own file has it, or 0 outside its text. */
static Addr address_in_file(Addr address) {
  DebugInfo *info = VG_(find_DebugInfo)(VG_(current_DiEpoch)(), address);
  return info ? address - VG_(DebugInfo_get_text_bias)(info) : 0;
}

static UInt id_of(Site *site) {
  const HChar *name, *source, *directory;
  UInt line;
  if (site->id) return site->id - 1;
  if (!VG_(get_filename_linenum)(VG_(current_DiEpoch)(), site->address, &source, &directory, &line)) source = directory = "";
  if (!VG_(get_fnname)(VG_(current_DiEpoch)(), site->address, &name)) name = "";
  NOTE("site\t%lu\t%lu\t%s\t%s\t%s\t%s", site->address, address_in_file(site->address), file_at(site->address), directory, source, name);
  site->id = ++site_count;
  return site->id - 1;
}

static void finish(Int code) {
  NOTE("end\t%d\t%d\t%d\t%d", limit < 0, read_input, had_input || (depth > 0 && read_input), saw_threads);
  flush(&records);
  flush(&divisions);
  flush(&notes);
}

static void add_words(Output *out, UInt first, UInt second, UInt third) {
  UInt *words = (UInt *)(out->bytes + out->used);
  words[0] = first;
  words[1] = second;
  words[2] = third;
  if ((out->used += 12) > sizeof out->bytes - 12) flush(out);
}

static void record(Site *site, UInt kind, UInt region, UInt value) {
  add_words(&records, id_of(site) << 3 | kind, region, value);
  record_count++;
  if (--limit >= 0) return;
  finish(1);
  VG_(exit)(1);
}

static Word compare(const void *key, const void *element) {
  const Region *region = element;
  Addr address = *(const Addr *)key;
  return address < region->low ? -1 : address - region->low >= region->size;
}

static Region *add_region(Addr low, SizeT size, Addr base) {
  Region *region = VG_(OSetGen_AllocNode)(regions, sizeof *region);
  *region = (Region){.low = low, .size = size, .base = base};
  VG_(OSetGen_Insert)(regions, region);
  return region;
}

static void remove_region(Addr address) {
  Region *region = VG_(OSetGen_Remove)(regions, &address);
  /* A site may still point at one that has been touched. */
  if (region && region->id) region->size = 0;
  else if (region) VG_(OSetGen_FreeNode)(regions, region);
}

static Region *described(Region *region, const HChar *kind, const HChar *name) {
  if (region->id) return region;
  NOTE("%s\t%lu\t%s", kind, region->base, name);
  region->id = ++region_count;
  return region;
}

static Region *region_at(Site *site, Addr address) {
  static Region stack;
  const HChar *name;
  PtrdiffT offset;
  Region *region = VG_(OSetGen_Lookup)(regions, &address);
  site->in_chunk = 0;
  if (region && !region->id) {
    HChar key[16 * (FRAMES + 1)], *end = key + VG_(sprintf)(key, "%u", region->ordinal);
    for (Int i = 0; i < FRAMES && region->frames[i]; i++) end += VG_(sprintf)(end, " %u", id_of(site_at(region->frames[i])));
    described(region, "heap", key);
  }
  if (region) return region;

  Addr top = VG_(thread_get_stack_max)(running), low = (top - VG_(thread_get_stack_size)(running)) & -PAGE;
  if (address <= top && address >= low) {
    if (stack.low != low) stack = (Region){.low = low, .base = low, .size = top + 1 - low};
    return described(&stack, "stack", "");
  }
  if (VG_(get_datasym_and_offset)(VG_(current_DiEpoch)(), address, &name, &offset)) {
    /* Valgrind does not tell a symbol's size, so its region grows as it is touched. */
    Addr start = address - offset;
    region = VG_(OSetGen_Lookup)(regions, &start);
    if (!region) region = add_region(start, 1, start & -PAGE);
    region->size = address + 1 - region->low;
    return described(region, "global", name);
  }
  name = file_at(address);
  UWord key = (address & -CHUNK) ^ ((UWord)name & (CHUNK - 1));
  Chunk *chunk = VG_(HT_lookup)(chunks, key);
  if (!chunk) {
    chunk = VG_(malloc)("chunk", sizeof *chunk);
    *chunk = (Chunk){.key = key, .region.base = address & -CHUNK};
    VG_(HT_add_node)(chunks, chunk);
  }
  site->in_chunk = address;
  return described(&chunk->region, "mapped", name);
}

static void update_recording(void) { recording = depth > 0 && running == owner && !allocations[running].sp; }

static void on_access(Site *site, UWord kind, Addr address) {
  if (!recording) return;
  Region *region = site->region;
  if (!region || (address - region->low >= region->size && address != site->in_chunk))
    region = site->region = region_at(site, address);
  record(site, kind, region->id - 1, address - region->base);
}

static void on_branch(Site *site, UWord taken, Site *target, Site *other) {
  if (recording) record(site, BRANCH, 0, id_of(taken ? target : other));
}

static void on_jump(Site *site, Addr target) {
  if (recording) record(site, BRANCH, 0, id_of(site_at(target)));
}

static ULong mixed(ULong hash, ULong word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15ULL;
  return hash ^ hash >> 32;
}

/* Bob does not see the operands, so they are no part of the trace. But they decide how long it takes. */
static void on_division(Site *site, ULong dividend, ULong divisor) {
  if (recording) add_words(&divisions, id_of(site), record_count, mixed(mixed(0, dividend), divisor));
}

/* What code for ctgrind and TIMECOP tells memcheck. A long value is given by its hash. */
static Bool on_request(ThreadId thread, UWord *args, UWord *result) {
  Bool is_public = args[0] == VG_USERREQ__MAKE_MEM_DEFINED || args[0] == VG_USERREQ__MAKE_MEM_DEFINED_IF_ADDRESSABLE;
  if (!is_public && args[0] != VG_USERREQ__MAKE_MEM_UNDEFINED) return False;
  static HChar value[2 * MAX_SPELLED + 1];
  const UChar *bytes = (const UChar *)args[1];
  SizeT length = is_public && VG_(am_is_valid_for_client)(args[1], args[2], VKI_PROT_READ) ? args[2] : 0;
  ULong hash = 0;
  for (SizeT i = 0; i < length; i++) hash = mixed(hash, bytes[i]);
  VG_(sprintf)(value, "#%llx", hash);
  for (SizeT i = 0; i < length && length <= MAX_SPELLED; i++) VG_(sprintf)(value + 2 * i, "%02x", bytes[i]);
  UInt site = id_of(site_at(VG_(get_IP)(thread) - 1));
  NOTE("%s\t%u\t%u\t%lu\t%s", is_public ? "public" : "secret", site, record_count, args[2], value);
  *result = 0;
  return True;
}

/* Going by the stack pointer ends the calls that a tail call, an exception or a longjmp leaves. */
static void unwind(Site *site, Addr sp) {
  for (; recording && depth > 0 && sp > depths[depth - 1]; depth--) record(site, RETURN, 0, 0);
  if (recording && depth == 0) had_input |= read_input;
  update_recording();
}

static void push(Site *site, Addr sp, Site *target) {
  tl_assert(depth < MAX_DEPTH);
  depths[depth++] = sp;
  record(site, CALL, 0, id_of(target));
}

static void on_call(Site *site, Addr sp, Addr target) {
  unwind(site, sp + 1);
  if (recording) push(site, sp, site_at(target));
}

static void on_entry(Site *site, Addr sp) {
  if (depth > 0) return;
  owner = running;
  push(site_at(*(Addr *)sp - 1), sp, site);
  update_recording();
}

/* The allocator's own accesses follow all that the program did before, so only the size that is asked for is recorded. */
static void on_allocator(Site *site, UWord kind, Addr sp, UWord a, UWord b, UWord c) {
  Allocation *call = &allocations[running];
  if (call->sp) return;
  const SizeT sizes[] = {[MALLOC] = a, [CALLOC] = a * b, [REALLOC] = b, [MEMALIGN] = b, [POSIX_MEMALIGN] = c};
  *call = (Allocation){sp, kind == FREE || kind == REALLOC ? a : 0, kind == POSIX_MEMALIGN ? a : 0, .size = sizes[kind]};
  if (call->size) VG_(get_StackTrace)(running, call->frames, FRAMES, NULL, NULL, 0);
  if (recording) record(site, ALLOCATE, 0, call->size);
  update_recording();
}

static void allocated(const Allocation *call, Addr result) {
  Addr block = !call->out ? result : (UInt)result == 0 ? *(Addr *)call->out : 0;
  if (call->old && (block || !call->size)) remove_region(call->old);
  if (!block || !call->size || VG_(OSetGen_Contains)(regions, &block)) return;
  UWord key = 0;
  for (Int i = 0; i < FRAMES; i++) key = key * 1000003 + call->frames[i];
  Counter *counter = VG_(HT_lookup)(counters, key);
  if (!counter) {
    counter = VG_(calloc)("counter", 1, sizeof *counter);
    counter->key = key;
    VG_(HT_add_node)(counters, counter);
  }
  /* With the word after its end, where the allocator has a header and vector code may read. */
  Region *region = add_region(block, call->size + 8, block);
  region->ordinal = counter->count++;
  VG_(memcpy)(region->frames, call->frames, sizeof region->frames);
}

static void on_return(Site *site, Addr sp, Addr result) {
  Allocation *call = &allocations[running];
  if (call->sp && sp > call->sp) {
    allocated(call, result);
    call->sp = 0;
    update_recording();
  }
  unwind(site, sp);
}

static void on_switch(ThreadId thread, ULong blocks) {
  running = thread;
  saw_threads |= depth > 0 && thread != owner;
  update_recording();
}

static void on_new_thread(ThreadId parent, ThreadId child) { saw_threads |= depth > 0; }

static void before_syscall(ThreadId thread, UInt number, UWord *args, UInt count) {}

static void after_syscall(ThreadId thread, UInt number, UWord *args, UInt count, SysRes result) {
  Bool reads = number == __NR_read || number == __NR_pread64 || number == __NR_readv || number == __NR_preadv;
  if (read_input || sr_isError(result) || sr_Res(result) == 0 || !(reads || number == __NR_mmap)) return;
  HChar path[VKI_PATH_MAX];
  struct vg_stat input, file;
  VG_(snprintf)(path, sizeof path, "%s/input", folder);
  if (sr_isError(VG_(stat)(path, &input)) || VG_(fstat)(args[reads ? 0 : 4], &file) != 0) return;
  read_input = input.ino == file.ino && input.dev == file.dev;
}

static Bool is_entry(Addr address) {
  for (UInt i = 0; i < entry_count; i++)
    if ((entries[i] - address) % PAGE == 0 && entries[i] == address_in_file(address)) return !VG_(strcmp)(file_at(address), object);
  return False;
}

static Int allocator_at(Addr address) {
  static const struct { const HChar *name; Int kind; } known[] = {
      {"free", FREE},       {"cfree", FREE},        {"malloc", MALLOC},          {"calloc", CALLOC},
      {"realloc", REALLOC}, {"memalign", MEMALIGN}, {"aligned_alloc", MEMALIGN}, {"posix_memalign", POSIX_MEMALIGN}};
  const HChar *name;
  if (!VG_(get_fnname_if_entry)(VG_(current_DiEpoch)(), address, &name)) return -1;
  for (UInt i = 0; i < sizeof known / sizeof *known; i++)
    if (VG_(strcspn)(name, "@") == VG_(strlen)(known[i].name) && VG_(strstr)(name, known[i].name) == name) return known[i].kind;
  return -1;
}

static IRExpr *temporary(IRSB *out, IRExpr *value) {
  IRTemp temp = newIRTemp(out->tyenv, typeOfIRExpr(out->tyenv, value));
  addStmtToIRSB(out, IRStmt_WrTmp(temp, value));
  return IRExpr_RdTmp(temp);
}

static void add_call(IRSB *out, void *helper, IRExpr **args, IRExpr *guard) {
  IRDirty *call = unsafeIRDirty_0_N(0, "tracer", VG_(fnptr_to_fnentry)(helper), args);
  if (guard) call->guard = guard;
  addStmtToIRSB(out, IRStmt_Dirty(call));
}

#define WORD(value) mkIRExpr_HWord((HWord)(value))
#define REGISTER(name) temporary(out, IRExpr_Get(OFFSET_amd64_##name, Ity_I64))
#define ACCESS(kind, address, guard) add_call(out, on_access, mkIRExprVec_3(WORD(site), WORD(kind), address), guard)

#define UNARY(op, value) temporary(out, IRExpr_Unop(op, value))
#define BINARY(op, left, right) temporary(out, IRExpr_Binop(op, left, right))

/* A word that all but surely changes with a value of any width. */
static IRExpr *folded(IRSB *out, IRExpr *value) {
  IROp low, high;
  switch (typeOfIRExpr(out->tyenv, value)) {
    case Ity_I64: return value;
    case Ity_I32: return UNARY(Iop_32Uto64, value);
    case Ity_F64: return UNARY(Iop_ReinterpF64asI64, value);
    case Ity_I128: low = Iop_128to64, high = Iop_128HIto64; break;
    case Ity_V128: low = Iop_V128to64, high = Iop_V128HIto64; break;
    default: low = Iop_V256toV128_0, high = Iop_V256toV128_1;
  }
  IRExpr *spread = BINARY(Iop_Mul64, folded(out, UNARY(high, value)), WORD(0xff51afd7ed558ccdULL));
  return BINARY(Iop_Xor64, folded(out, UNARY(low, value)), spread);
}

static void watch_division(IRSB *out, Site *site, const IRExpr *value) {
  IRExpr *left, *right;
  IROp op;
  if (value->tag == Iex_Binop) op = value->Iex.Binop.op, left = value->Iex.Binop.arg1, right = value->Iex.Binop.arg2;
  else if (value->tag == Iex_Triop) op = value->Iex.Triop.details->op, left = value->Iex.Triop.details->arg2, right = value->Iex.Triop.details->arg3;
  else return;
  switch (op) {
    /* These divide the lowest lane alone. */
    case Iop_Div32F0x4: left = UNARY(Iop_V128to32, left), right = UNARY(Iop_V128to32, right); break;
    case Iop_Div64F0x2: left = UNARY(Iop_V128to64, left), right = UNARY(Iop_V128to64, right); break;
    case Iop_DivModU64to32: case Iop_DivModS64to32: case Iop_DivModU128to64: case Iop_DivModS128to64:
    case Iop_Div32Fx4: case Iop_Div64Fx2: case Iop_Div32Fx8: case Iop_Div64Fx4: case Iop_DivF64: case Iop_PRemF64: case Iop_PRem1F64: break;
    default: return;
  }
  add_call(out, on_division, mkIRExprVec_3(WORD(site), folded(out, left), folded(out, right)), NULL);
}

/* Valgrind carries out bt, bts, btr and btc on two registers by way of the stack, which the processor does not. */
static Bool is_bit_test(Addr address) {
  const UChar *code = (const UChar *)address;
  while (*code == 0x66 || (*code & 0xf0) == 0x40) code++;
  return code[0] == 0x0f && (code[1] & 0xe7) == 0xa3 && code[2] >= 0xc0;
}

/* Where the code goes on if the exit that is statement `i` is not taken. */
static Addr past_exit(const IRSB *in, Int i, Addr own) {
  while (++i < in->stmts_used)
    if (in->stmts[i]->tag == Ist_IMark) return in->stmts[i]->Ist.IMark.addr;
  return in->next->tag == Iex_Const ? in->next->Iex.Const.con->Ico.U64 : own;
}

static IRSB *instrument(VgCallbackClosure *closure, IRSB *in, const VexGuestLayout *layout, const VexGuestExtents *extents,
                        const VexArchInfo *host, IRType guest_word, IRType host_word) {
  IRSB *out = deepCopyIRSBExceptStmts(in);
  Site *site = NULL;
  for (Int i = 0; i < in->stmts_used; i++) {
    IRStmt *s = in->stmts[i];
    if (s->tag == Ist_IMark) {
      site = site_at(s->Ist.IMark.addr);
      Int kind = allocator_at(site->address);
      if (is_entry(site->address)) add_call(out, on_entry, mkIRExprVec_2(WORD(site), REGISTER(RSP)), NULL);
      if (kind >= 0)
        add_call(out, on_allocator, mkIRExprVec_6(WORD(site), WORD(kind), REGISTER(RSP), REGISTER(RDI), REGISTER(RSI), REGISTER(RDX)), NULL);
    } else if (!site || is_bit_test(site->address)) {
      /* Valgrind's own doing. */
    } else if (s->tag == Ist_WrTmp && s->Ist.WrTmp.data->tag == Iex_Load) ACCESS(LOAD, s->Ist.WrTmp.data->Iex.Load.addr, NULL);
    else if (s->tag == Ist_WrTmp) watch_division(out, site, s->Ist.WrTmp.data);
    else if (s->tag == Ist_Store) ACCESS(STORE, s->Ist.Store.addr, NULL);
    else if (s->tag == Ist_LoadG) ACCESS(LOAD, s->Ist.LoadG.details->addr, s->Ist.LoadG.details->guard);
    else if (s->tag == Ist_StoreG) ACCESS(STORE, s->Ist.StoreG.details->addr, s->Ist.StoreG.details->guard);
    else if (s->tag == Ist_CAS) ACCESS(STORE, s->Ist.CAS.details->addr, NULL);
    else if (s->tag == Ist_Dirty && s->Ist.Dirty.details->mFx != Ifx_None) {
      IRDirty *helper = s->Ist.Dirty.details;
      ACCESS(helper->mFx == Ifx_Read ? LOAD : STORE, helper->mAddr, helper->guard);
    } else if (s->tag == Ist_Exit && s->Ist.Exit.jk == Ijk_Boring) {
      IRExpr *taken = temporary(out, IRExpr_Unop(Iop_1Uto64, s->Ist.Exit.guard));
      Site *target = site_at(s->Ist.Exit.dst->Ico.U64), *other = site_at(past_exit(in, i, site->address));
      add_call(out, on_branch, mkIRExprVec_4(WORD(site), taken, WORD(target), WORD(other)), NULL);
    }
    addStmtToIRSB(out, s);
  }
  if (in->jumpkind == Ijk_Call) add_call(out, on_call, mkIRExprVec_3(WORD(site), REGISTER(RSP), in->next), NULL);
  else if (in->jumpkind == Ijk_Ret) add_call(out, on_return, mkIRExprVec_3(WORD(site), REGISTER(RSP), REGISTER(RAX)), NULL);
  else if (in->jumpkind == Ijk_Boring && in->next->tag != Iex_Const) add_call(out, on_jump, mkIRExprVec_2(WORD(site), in->next), NULL);
  return out;
}

static Bool take_option(const HChar *option) {
  Long entry;
  if VG_BHEX_CLO(option, "--entry", entry, 1, 1LL << 47) entries[entry_count++ % MAX_ENTRIES] = entry;
  else if VG_STR_CLO(option, "--folder", folder) {}
  else if VG_STR_CLO(option, "--object", object) {}
  else if VG_INT_CLO(option, "--limit", limit) {}
  else return False;
  return True;
}

static void no_usage(void) {}

/* Unpacking the system's debug files would be most of a run's time, and addr2line reads them later, once. */
SysRes __real_vgPlain_open(const HChar *path, Int flags, Int mode);
SysRes __wrap_vgPlain_open(const HChar *path, Int flags, Int mode) {
  return __real_vgPlain_open(VG_(strstr)(path, "/usr/lib/debug/") == path ? "" : path, flags, mode);
}

static void start(void) {
  tl_assert(folder && object && entry_count <= MAX_ENTRIES);
  /* These would merge blocks across calls, and turn branches into selects. */
  VG_(clo_vex_control).guest_chase = False;
  VG_(clo_vex_control).iropt_unroll_thresh = 0;
  records.name = "records";
  divisions.name = "divisions";
  notes.name = "notes";
  pid = VG_(getpid)();
  sites = VG_(HT_construct)("sites");
  counters = VG_(HT_construct)("counters");
  chunks = VG_(HT_construct)("chunks");
  regions = VG_(OSetGen_Create)(0, compare, VG_(malloc), "regions", VG_(free));
  allocations = VG_(calloc)("allocations", VG_N_THREADS, sizeof *allocations);
}

static void declare(void) {
  VG_(details_name)("tracer");
  VG_(details_description)("the memory trace of one function");
  VG_(details_copyright_author)("");
  VG_(details_bug_reports_to)("the makers of Oblivious Graph Explorer");
  VG_(basic_tool_funcs)(start, instrument, finish);
  VG_(needs_command_line_options)(take_option, no_usage, no_usage);
  VG_(needs_syscall_wrapper)(before_syscall, after_syscall);
  VG_(needs_client_requests)(on_request);
  VG_(track_start_client_code)(on_switch);
  VG_(track_pre_thread_ll_create)(on_new_thread);
}

VG_DETERMINE_INTERFACE_VERSION(declare)
