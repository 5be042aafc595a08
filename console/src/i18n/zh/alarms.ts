export const alarms = {
  "The fire input is still on at {place}.": "{place} 的火警输入仍然有效。",
  "{place} was forced, and still stands open.": "{place} 被强行打开，且仍未关闭。",
  "and {count} more": "另有 {count} 项",
  "Turn the sound on": "开启声音",
  Silence: "静音",
  "See the alarms": "查看报警",

  "Choose alarms": "选择报警",
  "Not set to report a fire or a forced door: {both}": "未设置上报火警和非法闯入：{both}",
  "Not set to report a fire: {fire}": "未设置上报火警：{fire}",
  "Not set to report a forced door: {forced}": "未设置上报非法闯入：{forced}",
  "For every door of {device}": "适用于 {device} 的所有门",
  "Set up the sensor": "设置门磁",
  "Sensor and its alarms": "门磁及其报警",
  "Alarm when forced open": "非法闯入时报警",
  "Alarm when held open": "门长时间未关时报警",
  "This door has a sensor, but forcing it raises no alarm.": "此门装有门磁，但强行开门不会报警。",
  "With no sensor, nobody can tell that this door is forced.": "没有门磁，无法得知此门被强行打开。",
  "Save and continue": "保存并继续",
  "A board raises no alarm until it is told to. Say which doors have a sensor, and forcing one of those raises an alarm.":
    "控制器在设置之前不会报警。请指明哪些门装有门磁，这些门被强行打开时将会报警。",
  "Alarm when its fire input comes on": "火警输入有效时报警",
  "Sensor of {name}": "{name} 的门磁",

  "No card will open any door until the lock-down is released.":
    "在解除封锁之前，任何卡都无法开门。",
  "Exit buttons may stop working too, and people may be shut in.":
    "出门按钮也可能失效，人员可能被困在室内。",
  "Doors that a board's fire input has released stay released.":
    "已被控制器火警输入释放的门将保持释放。",
  Evacuate: "疏散",
  "Evacuation began": "开始疏散",
  "Evacuate the site": "疏散全部人员",
  "Unlock every door": "打开所有门",
  "Every door stays unlocked, for anybody, until it is released.":
    "在解除之前，所有门对任何人都保持打开。",
  "End the evacuation?": "结束疏散？",
  "Left released, because the fire input is on or something else holds the doors: {boards}":
    "因火警输入有效或门被其他方式保持打开，以下控制器的门保持释放：{boards}",
};
