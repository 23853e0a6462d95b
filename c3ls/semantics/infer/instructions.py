"""The instructions that an `asm` block may hold. c3c knows far fewer than the processors have."""

from collections.abc import Sequence
from functools import cache
from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.wording import counted
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

# The names in any release, by their number of operands.
_X86: Final = (
    "aaa cbtw clc cld cltq clui cpuid cwtl hlt insb insl insw int1 int3 into invd iret iretl iretq iretw nop nopl "
    "nopw rdtsc rdtscp ret stui syscall uiret vzeroall vzeroupper xgetbv",
    "aesdecwide128kl aesdecwide256kl aesencwide128kl aesencwide256kl bswapl bswapq clflush cmpxchg16b cmpxchg8b "
    "decb decl decq decw divb divl divq divw idivb idivl idivq idivw incb incl incq incw int invlpg lgdt lidt "
    "mulb mull mulq mulw negb negl negq negw notb notl notq notw popl popq popw push pushl pushq pushw rdrand "
    "rdseed senduipi",
    "adcb adcl adcq adcw adcx adcxl adcxq addb addl addpd addps addq addsd addss addw adox aesdec aesdec128kl "
    "aesdec256kl aesdeclast aesenc aesenc128kl aesenc256kl aesenclast aesimc blsi blsmsk blsr cmovael cmovaeq "
    "cmovaew cmoval cmovaq cmovaw cmovbel cmovbeq cmovbew cmovbl cmovbq cmovbw cmpxchgb cmpxchgl cmpxchgq "
    "cmpxchgw crc32 encodekey128 encodekey256 in invlpga invpcid loadiwkey lzcnt movb movl movq movsbl movsbq "
    "movsbw movslq movswl movswq movw movzbl movzbq movzbw movzlq movzwl movzwq orb orl orq orw pcmpgtq popcnt "
    "popcntl popcntq popcntw sha1msg1 sha1msg2 sha1nexte sha256msg1 sha256msg2 sha256rnds2 subb subl subq subw "
    "tzcnt vaesimc vsha512msg1 vsha512msg2 xaddb xaddl xaddq xaddw xchgb xchgl xchgq xchgw xorb xorl xorq xorw",
    "aeskeygenassist andn bextr bzhi mulx pclmulqdq pcmpestri pcmpestrm pcmpistri pdep pext rorx sarx sha1rnds4 "
    "shlx shrx vaddpd vaddps vaddsd vaddss vaesdec vaesdeclast vaesenc vaesenclast vaeskeygenassist vpcmpestri "
    "vpcmpestrm vpcmpgtq vpcmpistri vsha512rnds2 vsm3msg1 vsm3msg2 vsm4key4 vsm4rnds4",
    "vpclmulqdq vsm3rnds2",
)
_AARCH64: Final = (
    "cfinv nop ret",
    "b bcc bcs beq bge bgt bl ble blr blt bne br brk hlt svc",
    "abs adr adrp cbnz cbz cls clz cmn cmp cnt ctz ldar ldarb ldarh ldaxr ldaxrb ldaxrh ldr ldrb ldrh ldrsb ldrsh "
    "ldrsw ldxr ldxrb ldxrh mov movk movn movz mvn neg negs ngc ngcs rbit rev rev16 rev32 stlr stlrb stlrh str "
    "strb strh sxtb sxth sxtw tst uxtb uxth",
    "adc adcs add adds and ands asr bic bics eon eor ldaxp ldp ldpsw ldxp lsl lslv lsr lsrv mneg mul orn orr ror "
    "rorv sbc sbcs sdiv smax smin smnegl smulh smull stlxr stlxrb stlxrh stp stxr stxrb stxrh sub subs udiv umax "
    "umin umnegl umulh umull",
    "bfi bfm bfxil extr madd msub sbfiz sbfm sbfx smaddl smsubl stlxp stxp ubfiz ubfm ubfx umaddl umsubl",
)
_RISCV: Final = (
    "ebreak ecall eret mret nop ret wfi",
    "j",
    "auipc csrr csrw jal lb lbu ld lh lhu li lui lw mv neg not sb sd seqz sgtz sh sltz snez sw",
    "add addi and andi csrrc csrrci csrrs csrrsi csrrw csrrwi jalr or ori sll slli slt slti sltiu sltu sra srai "
    "srl srli sub xor xori",
)
_TABLES: Final[dict[str, Sequence[str]]] = {
    "x64": _X86,
    "x86": _X86,
    "aarch64": _AARCH64,
    "riscv32": _RISCV,
    "riscv64": _RISCV,
}


@cache
def _operand_counts(architecture: str) -> dict[str, int]:
    return {name: count for count, names in enumerate(_TABLES.get(architecture, ())) for name in names.split()}


def check_instructions(cx: InferenceContext, instructions: Sequence[tuple[ast.Name, int]]) -> None:
    """Takes each name with its number of operands."""
    architecture = cx.db.target.architecture
    counts = _operand_counts(architecture)
    if not counts or not cx.db.has(Difference.BUILT_IN_TABLES_KNOWN):
        return
    for name, given in instructions:
        wanted = counts.get(name.text)
        if wanted is None:
            # A block for another platform is one mistake. In a macro, it may be meant for one.
            message = f"c3c has no instruction '{name.text}' for {architecture}; 'asm(\"...\")' takes any text"
            cx.out.report(Code.INVALID_ASSEMBLY, message, name).least = Checking.LIVE
            return
        if wanted != given:
            message = f"'{name.text}' takes {counted(wanted, 'operand')}"
            cx.out.report(Code.INVALID_ASSEMBLY, message, name).least = Checking.LIVE
