// Cars by their plates.
export const plates = {
  "Plate read": "识别到车牌",
  "The plate is barred": "该车牌已被禁止入场",
  "The lane is for passes only": "该车道仅限固定车通行",
  "The pass's spaces are taken": "名下车位已占满",
  "At a lane with no loops": "车道无地感",
  "An earlier stay is unpaid": "有历史欠费",
  "No plate was read": "未识别到车牌",
  "The barrier could not be told to open": "未能通知道闸开启",
  "It has been let out already": "该车已放行过",
  "The plate may be misread": "车牌可能识别有误",
  "The camera took the plate for a fake": "相机判定为伪造车牌",
  "The car turned back": "车辆折返",
  "The camera is on no lane": "相机未关联车道",
  "A barred plate came in": "黑名单车辆已入场",
  "Plate corrected": "车牌已校正",
  "Cameras that read its plates": "识别车牌的相机",
  "One, or a pair for a wide lane. The lane's device works the barrier.":
    "选一台；车道较宽时选两台。道闸由车道的设备控制。",
  "The camera opens the barrier, which must close by itself.": "道闸由相机开启，且必须能自行落杆。",
  "First add a camera, a lane hub or a TCC202, under Devices.":
    "请先在“设备”中添加相机、车道控制器或 TCC202。",
  "plate read": "上报车牌",
  "car admitted": "放行入场",
};
