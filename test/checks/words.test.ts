import { expect, test } from "vitest";
import { graded } from "../support/grading";

const scoreOf = async (type, output, value) => (await graded(type, output, value)).score;

// The figures are those of sacrebleu.sentence_bleu(output, [reference], tokenize="zh").
test.each([
  ["包裹周一离开了仓库", "包裹周二离开了仓库", 0.596949179],
  ["退款需要3-5天，“不是”1,000.50元…", "退款需要 3-5 个工作日（不是1,000.50元）。", 0.395385464],
  ["请打开 Visual Studio Code 2.", "请先打开 Visual Studio Code 2.", 0.728954518],
  ["我们明天见", "明天我们再见！", 0.214148186],
])("sacrebleu of %j against %j is that of its Chinese tokenizer", async (output, reference, score) => {
  expect(await scoreOf("sacrebleu", output, reference)).toBeCloseTo(score, 7);
});

test.each([
  ["Chinese", "包裹周一离开了仓库", "包裹周二离开了仓库"],
  ["Japanese", "あしたはコーヒーをのみます", "きょうはコーヒーをのみます"],
  ["Thai", "พรุ่งนี้ฝนจะตกหนัก", "วันนี้ฝนจะตกหนัก"],
  ["Lao", "ມື້ອື່ນຝົນຈະຕົກໜັກ", "ມື້ນີ້ຝົນຈະຕົກໜັກ"],
  ["Khmer", "ខ្ញុំចង់ទៅផ្សារថ្ងៃនេះ", "ខ្ញុំចង់ទៅផ្សារថ្ងៃស្អែក"],
  ["Burmese", "မနက်ဖြန်မိုးရွာမယ်လို့ထင်တယ်", "ဒီနေ့မိုးရွာမယ်လို့ထင်တယ်"],
])("every metric of words gives part credit in %s", async (_, output, reference) => {
  for (const type of ["bleu", "sacrebleu", "wer", "rouge-n", "rouge-1", "rouge-2", "rouge-l", "meteor", "token-f1"]) {
    const score = await scoreOf(type, output, reference);
    expect(score, type).toBeGreaterThan(0.4);
    expect(score, type).toBeLessThan(1);
  }
});

test("a Chinese name in an English reference stays one word", async () => {
  expect(await scoreOf("wer", "we flew to 上海 today", "we flew to 北京 today")).toBe(0.8);
});

test.each([
  ["F#", "F"],
  ["C", "C++"],
  ["B+", "B-"],
  ["AB-", "AB"],
  ["E♭ major", "E major"],
  ["18+", "18"],
  ["x < 3", "x > 3"],
  ["> 3", "3"],
  ["x <= 3", "x < 3"],
  ["a != b", "a = b"],
  ["a + b", "b"],
  ["2*3", "2/3"],
  ["3/4", "3-4"],
  ["10²", "102"],
  ["1½", "11/2"],
  [".5", "5"],
  ["-$5", "$5"],
  ["$5", "€5"],
  ["5%", "5‰"],
  ["fine 👍", "fine 👎"],
  ["温度是-5", "温度是5"],
  ["vitamin", "vitamin A"],
  ["1,5", "15"],
])("normalized tells %j from %j", async (output, value) => {
  expect(await scoreOf("normalized", output, value)).toBe(0);
});

test.each([
  ["**c++**.", "C++"],
  ["F♯", "f#"],
  ["A−", "A-"],
  ["1,250,000", "1250000"],
  ["12,50,000", "1’250’000"],
  ["4\u202f500.5", "4,500.5"],
  ["٤٢", "４２"],
  ["$40", "40"],
  ["+5", "5"],
  ["x+y", "x + y"],
  ["x ≤ 3", "x<=3"],
  ["1½", "1 1/2"],
  ["2031/01/02", "2031-01-02"],
  ["e-mail", "E mail"],
  ["> Lima 🎉", "Lima"],
  ["<Lima>", "# Lima"],
  ["北京。", "北京"],
])("normalized takes %j for %j", async (output, value) => {
  expect(await scoreOf("normalized", output, value)).toBe(1);
});

test("keywords keep their signs too", async () => {
  expect(await scoreOf("keyword-recall", "She knows C# and Go, for 9,000 a month.", ["C++", "C#", "go", "9000"])).toBe(
    0.75,
  );
});
