// The cashier's booth.
export const booth = {
  Booth: "收费岗亭",
  "There is no exit yet. Add one under Car park.": "还没有出口。请在“停车场”中添加。",
  "This exit is offline. Cars can still pay beforehand.": "该出口已离线，仍可为车辆提前缴费。",
  "Card {card} has no entry on record. Find the car (F2), or set its fee (F6).":
    "卡 {card} 没有入场记录。请查找车辆（F2）或补录收费（F6）。",
  "A car is here. If it has no card, find it with F2.": "出口有车。如果没有卡，请按 F2 查找。",
  "Waiting for the next car.": "等待下一辆车。",
  "Nothing is due": "无需缴费",
  "Last payment": "上一笔收费",
  "Change due": "找零",
  "The barrier was opened.": "已开闸。",
  "You have no open shift. Taking cash begins one.": "您尚未上班。收取现金时会自动开班。",
  "Your shift began at {time}. Cash taken: {cash}.": "本班 {time} 开始，已收现金 {cash}。",
  "A car is waiting at the exit.": "出口有车在等待。",
  "The car that you found": "查找到的车辆",
  "Find a car": "查找车辆",
  "Any part of a plate will do. Where several match, choose with Tab and Enter.":
    "可输入车牌的任意部分。有多条结果时，用 Tab 和 Enter 选择。",
  "Enter the cash that you were given.": "请输入实收现金。",
  "Still to pay after this": "本次收款后尚欠",
  "Pay another way": "切换支付方式",
  "Cash received": "实收现金",
  "Card that pays": "扣款卡号",
  "The number from WeChat Pay, Alipay or the bank. Each counts once.":
    "微信、支付宝或银行的交易单号，每个单号只计一次。",
  Shortcuts: "快捷键",
  "Has {car} lost its card?": "{car} 的卡已丢失？",
  "The fee for a lost card is added, and a visitor's card stops working.":
    "将加收丢卡费，该临时卡随即停用。",
  "Serve at this exit": "在本出口办理",
  "Last receipt": "上一张小票",
  "Back to the exit": "返回出口",
};
