import { type CouponTask, makeCoupons } from "../coupon/make-coupons.js";
import type { Coupon } from "../coupon/panel.js";
import type { Made } from "../coupon/piece.js";
import type { Job } from "./job.js";

export const job: Job<CouponTask, Made<Coupon>[]> = { file: "coupon-job.js", run: makeCoupons };
