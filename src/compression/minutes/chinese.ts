import { anywhere, type Language, oneOf, opening } from "./language.js";

const TASK =
  oneOf(`负责 联系 准备 整理 更新 提交 发送 发给 发 写 预订 预定 订 安排 跟进 修复 修改 完成 检查 测试 确认 通知 处理
  部署 起草 购买 买 打电话 调研 做`);
/** A time, or an object that is moved before its verb. */
const BEFORE_VERB =
  "(?:(?:今|明|后天|下|本|这|周|星期|月底|在|\\d)[^，。,]{0,9}?)?(?:会|来|去)?(?:[把给跟和][^，。,]{1,14}?)?";
const WORK = `(?<what>${BEFORE_VERB}${TASK}(?!了|过|现|不).+)`;
const NAME = "@?[一-鿿]{2,3}?|@?[a-z]+";

export const chinese: Language = {
  signs: anywhere`[我你谁请由定改来责议就接给]|麻烦|要不|不如|有人|还是`,
  openers: opening`(?:(?:好的|好吧|好|行|嗯|对|是的|可以|没问题|另外|不过|算了|ok)[，,、！!\s]+|那么|那|然后|所以)+`,
  acts: [
    ["claim", opening`(?:这个|这事)?(?:我来|交给我|我负责)(?:做|处理|负责|接手|跟进)?吧?(?:[，,。！!]|$)`],
    ["offer", opening`(?:能不能|可以)?让?(?<name>${NAME})[，,]?你?(?:能|可以)?来?(?:接手|接)(?:一下)?吗`],
    ["handover", opening`(?:这个|这事)?就?(?:交给|改由|转给)(?<name>${NAME})(?:负责|来做)?吧?(?:[，,。！!]|$)`],
    ["decision", opening`就这么定了[，,：:](?<what>.{4,})`],
    [
      "decision",
      opening`(?<what>(?:我们|大家|会议|我)?(?:已经|最终|最后|一致)?(?:决定|商定|敲定|一致同意)(?!了?[。！]?$).+)`,
    ],
    [
      "decision",
      opening`(?<what>(?:我们|咱们)?(?:就|还是)(?:用|选|定|按|采用).+|[^，。,不没]{0,12}(?:定在|定为|就定|改到|改为|改成).+)`,
    ],
    ["promise", opening`我(?:来|会|将|去)?${WORK}`],
    ["need", opening`(?:谁能?来?|需要有人|得有人)${WORK}`],
    ["request", opening`(?:(?<name>${NAME})[，,\s]*)?你(?:能不能|可不可以|能|可以)${WORK}`],
    ["assignment", opening`(?:请|由|麻烦)(?<name>${NAME})${WORK}`],
    ["assignment", opening`(?<name>${NAME})(?:[，,\s]*(?:请你?|麻烦你?|你来?)|来|(?=负责))${WORK}`],
    ["proposal", opening`(?<what>(?:我们|咱们).{4,})吧[。！]?$`],
    ["proposal", opening`(?:我建议|我提议|建议|要不|不如|我觉得(?:我们)?(?:应该|可以)|我们(?:应该|可以))(?<what>.+)`],
  ],
  replies: [
    ["cancel", opening`不用了|不需要了|取消吧`],
    ["refuse", opening`抱歉|不好意思|我?(?:没时间|没空|做不了|来不及)|我.{0,4}(?:休假|出差|请假)`],
    ["object", opening`不行|不同意|不好|不要|我反对|我不同意|太.{1,3}了|再说吧`],
    ["settle", opening`就这么(?:定|办)|就这样定|通过`],
    ["agree", opening`我?(?:同意|赞成)`],
    ["yes", opening`(?:好的?|行|可以|没问题|收到)(?:[，,。！!\s]|$)`],
  ],
  hedge: anywhere`如果|要是|也许|可能|或许|万一|还没|尚未|哈哈|开玩笑|咖啡|😂|🤣`,
  procedure: anywhere`开始吧|下一个(?:议题|话题)`,
  incomplete: anywhere`(?:这个|那个|这么定|这么办|这样)[了吧。！]*$`,
};
